{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Data.Bits (shiftR, xor, (.&.))
import Data.List (foldl')

data Stage = Transform !(Int -> Int) | Keep !(Int -> Bool)

nextSeed :: Int -> Int
nextSeed seed = (seed * 1103515245 + 12345) .&. 0x7fffffff

chooseStage :: Int -> Stage
chooseStage seed =
  let !k = (seed `shiftR` 8) .&. 255
   in case (seed `shiftR` 20) .&. 3 of
        0 -> Transform (+ k)
        1 -> Transform (\x -> (x * (2 * k + 1)) .&. 0xffff)
        2 -> Transform (`xor` k)
        _ -> Keep (\x -> (x + k) .&. 15 /= 0)

chooseStages :: Int -> Int -> [Stage]
chooseStages count = map chooseStage . take count . iterate nextSeed

runStage :: [Int] -> Stage -> [Int]
runStage items (Transform change) = map change items
runStage items (Keep wanted) = filter wanted items

mix :: Int -> Int -> Int
mix total item = (total * 31 + item) .&. 0x7fffffff

runRound :: Int -> Int -> Int
runRound total n = foldl' mix total (map (`quot` 2) (filter (> 100) staged))
  where
    scaled = map (\x -> x * x + n) (filter (\x -> x `rem` 3 /= 0) [n .. n + 999])
    staged = foldl' runStage scaled (chooseStages 4 (nextSeed n))

main :: IO ()
main = print (foldl' runRound 0 [1 .. 12000])
