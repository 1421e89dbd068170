{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Control.Monad (foldM, (<$!>))
import Data.Bits ((.&.))
import Data.IORef

data Items = Nil | Cons !Int !(IORef Items)
data Cord = Piece !Items | Join !Cord !Cord

countUp :: Int -> Int -> IO Items
countUp !first count
  | count == 0 = pure Nil
  | otherwise = Cons first <$!> (countUp (first + 1) (count - 1) >>= newIORef)

build :: Int -> Int -> IO Cord
build 0 label = Piece <$!> countUp label (label .&. 7)
build depth label = do
  left <- build (depth - 1) (2 * label)
  right <- build (depth - 1) (2 * label + 1)
  pure $! Join left right

endOf :: IORef Items -> IO (IORef Items)
endOf slot = do
  items <- readIORef slot
  case items of
    Nil -> pure slot
    Cons _ rest -> endOf rest

-- Stores the cord's lists at the end of a list, and returns the new end.
link :: Cord -> IORef Items -> IO (IORef Items)
link (Piece items) end = writeIORef end items >> endOf end
link (Join left right) end = link left end >>= link right

flatten :: Cord -> IO (IORef Items)
flatten cord = do
  items <- newIORef Nil
  _ <- link cord items
  pure items

checksum :: Int -> IORef Items -> IO Int
checksum !total slot = do
  items <- readIORef slot
  case items of
    Nil -> pure total
    Cons item rest -> checksum ((total * 31 + item) .&. 0x7fffffff) rest

runRound :: Int -> Int -> IO Int
runRound total label = build 12 label >>= flatten >>= checksum total

main :: IO ()
main = foldM runRound 0 [1500, 1499 .. 1] >>= print
