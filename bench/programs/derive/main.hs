-- The twin of main.pawns.
module Main (main) where

import Data.List (foldl')

data Expr = Number !Int | X | Add !Expr !Expr | Mul !Expr !Expr | Pow !Expr !Int | Ln !Expr | Exp !Expr

add :: Expr -> Expr -> Expr
add (Number m) (Number n) = Number (m + n)
add (Number 0) g = g
add f (Number 0) = f
add f g = Add f g

mul :: Expr -> Expr -> Expr
mul (Number m) (Number n) = Number (m * n)
mul f@(Number 0) _ = f
mul _ g@(Number 0) = g
mul (Number 1) g = g
mul f (Number 1) = f
mul (Number m) (Mul (Number n) h) = Mul (Number (m * n)) h
mul f g@(Number _) = mul g f
mul f g = Mul f g

power :: Expr -> Int -> Expr
power _ 0 = Number 1
power f 1 = f
power f n = Pow f n

derive :: Expr -> Expr
derive (Number _) = Number 0
derive X = Number 1
derive (Add f g) = add (derive f) (derive g)
derive (Mul f g) = add (mul (derive f) g) (mul f (derive g))
derive (Pow f n) = mul (mul (Number n) (power f (n - 1))) (derive f)
derive (Ln f) = mul (derive f) (power f (-1))
derive expr@(Exp f) = mul expr (derive f)

deriveTimes :: Int -> Expr -> Expr
deriveTimes 0 expr = expr
deriveTimes count expr = deriveTimes (count - 1) $! derive expr

size :: Expr -> Int
size (Number _) = 1
size X = 1
size (Add f g) = size f + size g + 1
size (Mul f g) = size f + size g + 1
size (Pow f _) = size f + 1
size (Ln f) = size f + 1
size (Exp f) = size f + 1

runRound :: Int -> Int -> Int
runRound total n = total + size (deriveTimes 7 expr)
  where expr = Mul (Exp (Mul X (Ln X))) (Pow (Add X (Number n)) (n `rem` 5 + 2))

main :: IO ()
main = print (foldl' runRound 0 [600, 599 .. 1])
