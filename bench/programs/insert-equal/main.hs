{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Monad (replicateM_)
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

size :: IORef Tree -> IO Int
size slot = do
  tree <- readIORef slot
  case tree of
    Leaf -> pure 0
    Branch left _ right -> do
      l <- size left
      r <- size right
      pure $! l + 1 + r

main :: IO ()
main = do
  root <- newIORef Leaf
  replicateM_ 30000 (insert 1 root)
  size root >>= print
