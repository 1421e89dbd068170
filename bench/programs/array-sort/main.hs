{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Monad (foldM, when, (<$!>))
import Data.Array.IO
import Data.Bits ((.&.))

type Items = IOUArray Int Int

itemCount :: Int
itemCount = 500000

nextSeed :: Int -> Int
nextSeed seed = (seed * 1103515245 + 12345) .&. 0x7fffffff

mix :: Int -> Int -> Int
mix total item = (total * 31 + item) .&. 0x7fffffff

fill :: Items -> Int -> Int -> IO ()
fill !items i !seed = when (i < itemCount) $ do
  writeArray items i seed
  fill items (i + 1) (nextSeed seed)

scanUp :: Items -> Int -> Int -> IO Int
scanUp !items !pivot !i = do
  item <- readArray items i
  if item < pivot then scanUp items pivot (i + 1) else pure i

scanDown :: Items -> Int -> Int -> IO Int
scanDown !items !pivot !j = do
  item <- readArray items j
  if item > pivot then scanDown items pivot (j - 1) else pure j

partition :: Items -> Int -> Int -> Int -> IO Int
partition !items !pivot !low !high = do
  i <- scanUp items pivot low
  j <- scanDown items pivot high
  if i >= j
    then pure j
    else do
      held <- readArray items i
      readArray items j >>= writeArray items i
      writeArray items j held
      partition items pivot (i + 1) (j - 1)

sort :: Items -> Int -> Int -> IO ()
sort !items low high = when (low < high) $ do
  pivot <- readArray items ((low + high) `quot` 2)
  split <- partition items pivot low high
  sort items low split
  sort items (split + 1) high

runRound :: Int -> Int -> IO Int
runRound total seed = do
  items <- newArray (0, itemCount - 1) 0
  fill items 0 seed
  sort items 0 (itemCount - 1)
  foldM (\soFar i -> mix soFar <$!> readArray items i) total [0 .. itemCount - 1]

main :: IO ()
main = foldM runRound 0 [6, 5 .. 1] >>= print
