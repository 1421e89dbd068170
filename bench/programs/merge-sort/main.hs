{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Data.Bits ((.&.))
import Data.List (foldl')

nextSeed :: Int -> Int
nextSeed seed = (seed * 1103515245 + 12345) .&. 0x7fffffff

randomList :: Int -> Int -> [Int]
randomList count !seed = if count == 0 then [] else seed : randomList (count - 1) (nextSeed seed)

split :: [Int] -> [Int] -> [Int] -> ([Int], [Int])
split [] left right = (left, right)
split (item : rest) left right = split rest (item : right) left

merge :: [Int] -> [Int] -> [Int]
merge [] right = right
merge left [] = left
merge left@(x : xs) right@(y : ys)
  | x <= y = x : merge xs right
  | otherwise = y : merge left ys

sort :: [Int] -> [Int]
sort items@(_ : _ : _) = case split items [] [] of
  (left, right) -> merge (sort left) (sort right)
sort items = items

mix :: Int -> Int -> Int
mix total item = (total * 31 + item) .&. 0x7fffffff

runRound :: Int -> Int -> Int
runRound total seed = foldl' mix total (reverse (sort (randomList 50000 seed)))

main :: IO ()
main = print (foldl' runRound 0 [20, 19 .. 1])
