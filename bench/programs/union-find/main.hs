{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Monad (foldM, (<$!>))
import Data.Array.IO
import Data.Bits (shiftR, (.&.))

-- An element holds its parent's index; a root holds its set's size, negated.
type Forest = IOUArray Int Int

nextSeed :: Int -> Int
nextSeed seed = (seed * 1103515245 + 12345) .&. 0x7fffffff

find :: Forest -> Int -> IO Int
find !forest !element = do
  parent <- readArray forest element
  if parent < 0
    then pure element
    else do
      !root <- find forest parent
      writeArray forest element root
      pure root

union :: Forest -> Int -> Int -> IO Bool
union !forest !a !b = do
  rootA <- find forest a
  rootB <- find forest b
  if rootA == rootB
    then pure False
    else do
      sizeA <- readArray forest rootA
      sizeB <- readArray forest rootB
      let attach :: Int -> Int -> IO ()
          attach child root = writeArray forest root (sizeA + sizeB) >> writeArray forest child root
      if sizeA <= sizeB then attach rootB rootA else attach rootA rootB
      pure True

joinRandom :: Forest -> Int -> Int -> Int -> IO Int
joinRandom !forest count !seed !sets
  | count == 0 = pure sets
  | otherwise = do
      let other = nextSeed seed
      joined <- union forest (seed `shiftR` 14) (other `shiftR` 14)
      joinRandom forest (count - 1) (nextSeed other) (if joined then sets - 1 else sets)

runRound :: Int -> Int -> IO Int
runRound total seed = do
  forest <- newArray (0, 131071) (-1)
  (total +) <$!> joinRandom forest 200000 seed 131072

main :: IO ()
main = foldM runRound 0 [60, 59 .. 1] >>= print
