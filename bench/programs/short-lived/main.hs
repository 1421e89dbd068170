{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Exception (evaluate)
import Control.Monad (forM_)
import Data.Bits (shiftL)

data Tree = Leaf | Branch !Tree !Int !Tree

build :: Int -> Int -> Tree
build depth !label
  | depth == 0 = Leaf
  | otherwise = Branch (build (depth - 1) (2 * label)) label (build (depth - 1) (2 * label + 1))

total :: Tree -> Int
total Leaf = 0
total (Branch left label right) = total left + label + total right

churn :: Int -> Int -> Int -> Int
churn count depth !soFar
  | count == 0 = soFar
  | otherwise = churn (count - 1) depth (soFar + total (build depth count))

main :: IO ()
main = do
  large <- evaluate (build 20 1)
  forM_ [4, 8, 12, 16] $ \depth -> print (churn (1 `shiftL` (23 - depth)) depth 0)
  print (total large)
