{-# LANGUAGE BangPatterns #-}
-- The twin of main.pawns.
module Main (main) where

import Data.Bits (shiftR, (.&.))
import Data.List (foldl')

data Colour = Red | Black
data Tree = Leaf | Node !Colour !Tree !Int !Tree

nextSeed :: Int -> Int
nextSeed seed = (seed * 1103515245 + 12345) .&. 0x7fffffff

keyOf :: Int -> Int
keyOf seed = seed `shiftR` 13

balanceLeft :: Tree -> Int -> Tree -> Tree
balanceLeft (Node Red (Node Red a x b) y c) z d = Node Red (Node Black a x b) y (Node Black c z d)
balanceLeft (Node Red a x (Node Red b y c)) z d = Node Red (Node Black a x b) y (Node Black c z d)
balanceLeft left key right = Node Black left key right

balanceRight :: Tree -> Int -> Tree -> Tree
balanceRight a x (Node Red (Node Red b y c) z d) = Node Red (Node Black a x b) y (Node Black c z d)
balanceRight a x (Node Red b y (Node Red c z d)) = Node Red (Node Black a x b) y (Node Black c z d)
balanceRight left key right = Node Black left key right

insertBelow :: Int -> Tree -> Tree
insertBelow key Leaf = Node Red Leaf key Leaf
insertBelow key tree@(Node Red left here right)
  | key < here = Node Red (insertBelow key left) here right
  | key > here = Node Red left here (insertBelow key right)
  | otherwise = tree
insertBelow key tree@(Node Black left here right)
  | key < here = balanceLeft (insertBelow key left) here right
  | key > here = balanceRight left here (insertBelow key right)
  | otherwise = tree

insert :: Int -> Tree -> Tree
insert key tree = case insertBelow key tree of
  Leaf -> Leaf
  Node _ left here right -> Node Black left here right

member :: Int -> Tree -> Bool
member !_ Leaf = False
member key (Node _ left here right)
  | key < here = member key left
  | key > here = member key right
  | otherwise = True

insertRandom :: Int -> Int -> Tree -> Tree
insertRandom count !seed !tree
  | count == 0 = tree
  | otherwise = insertRandom (count - 1) (nextSeed seed) (insert (keyOf seed) tree)

countHits :: Int -> Int -> Tree -> Int -> Int
countHits count !seed !tree !hits
  | count == 0 = hits
  | otherwise = countHits (count - 1) (nextSeed seed) tree (if member (keyOf seed) tree then hits + 1 else hits)

runRound :: Int -> Int -> Int
runRound total seed = countHits 50000 (seed + 1000) (insertRandom 100000 seed Leaf) total

main :: IO ()
main = print (foldl' runRound 0 [6, 5 .. 1])
