{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Monad (foldM, when)
import Data.Bits ((.&.))
import Data.IORef

data Tree = Leaf | Branch !(IORef Tree) !Int !(IORef Tree)

insert :: Int -> IORef Tree -> IO ()
insert !key slot = do
  tree <- readIORef slot
  case tree of
    Leaf -> do
      left <- newIORef Leaf
      right <- newIORef Leaf
      writeIORef slot $! Branch left key right
    Branch left here right
      | key <= here -> insert key left
      | otherwise -> insert key right

nextSeed :: Int -> Int
nextSeed seed = (seed * 1103515245 + 12345) .&. 0x7fffffff

insertRandom :: Int -> Int -> IORef Tree -> IO ()
insertRandom count !seed root = when (count > 0) $ do
  insert seed root
  insertRandom (count - 1) (nextSeed seed) root

totalDepth :: Int -> IORef Tree -> IO Int
totalDepth !depth slot = do
  tree <- readIORef slot
  case tree of
    Leaf -> pure 0
    Branch left _ right -> do
      l <- totalDepth (depth + 1) left
      r <- totalDepth (depth + 1) right
      pure $! l + depth + r

runRound :: Int -> Int -> IO Int
runRound total seed = do
  root <- newIORef Leaf
  insertRandom 100000 seed root
  depths <- totalDepth 1 root
  pure $! total + depths

main :: IO ()
main = foldM runRound 0 [12, 11 .. 1] >>= print
