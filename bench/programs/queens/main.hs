{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Monad (forM_)

safe :: Int -> Int -> [Int] -> Bool
safe !_ !_ [] = True
safe column distance (other : rest) =
  column /= other && column /= other + distance && column /= other - distance
    && safe column (distance + 1) rest

extend :: Int -> [Int] -> [[Int]] -> [[Int]]
extend column placed found
  | column == 0 = found
  | safe column 1 placed = extend (column - 1) placed ((column : placed) : found)
  | otherwise = extend (column - 1) placed found

extendAll :: Int -> [[Int]] -> [[Int]] -> [[Int]]
extendAll _ [] found = found
extendAll size (placed : rest) found = extendAll size rest $! extend size placed found

placements :: Int -> Int -> [[Int]]
placements _ 0 = [[]]
placements size rows = extendAll size (placements size (rows - 1)) []

main :: IO ()
main = forM_ [8 .. 12] $ \size -> print (length (placements size size))
