-- The twin of main.pawns.
module Main (main) where

import Data.List (foldl')

data Tree = Leaf | Branch !Tree !Int !Tree

insert :: Tree -> Int -> Tree
insert Leaf key = Branch Leaf key Leaf
insert (Branch left here right) key
  | key <= here = Branch (insert left key) here right
  | otherwise = Branch left here (insert right key)

size :: Tree -> Int
size Leaf = 0
size (Branch left _ right) = size left + 1 + size right

main :: IO ()
main = print (size (foldl' insert Leaf (replicate 30000 1)))
