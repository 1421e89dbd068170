package generate

// spaceHelpers is in every program of [Frugal]. Those that count down are recursive so as not to be inlined.
const spaceHelpers = `data Box a = Empty | Box Int a Int
data Twin a = Twin a a
data Trail = Stop | Step Int Trail Int | Turn Trail Int
!shelf :: Ref [Int]
trail t = case t of
    Stop -> 0
    Step a rest b -> a + b + trail rest
    Turn rest a -> a - trail rest
both p = case p of (a, b) -> a + 3 * b
upto lo hi = if lo > hi then [] else lo : upto (lo + 1) hi
delay n x = if n > 0 then delay (n - 1) x else x
retry n f = if n > 0 then retry (n - 1) f else f ()
give n x f = if n > 0 then give (n - 1) x f else f x
final x xs = case xs of
    [] -> x
    y : rest -> final y rest
whenever otherwise f m = case m of
    Nothing -> otherwise
    Just x -> f x
middle a x b = if a + b == -1 then error "no" else x
boxed x =
    *p = x
    p
weigh :: [Int] -> Int -> Int -> Int
weigh xs a b = sum xs + a * b
staged :: [Int] -> Int -> (Int -> Int)
staged xs a =
    total = sum xs + a
    \b -> total + b
shelve :: [Int] -> ()
    implicit wo shelf
shelve xs = *shelf = xs
unshelve :: () -> Int
    implicit rw shelf
unshelve () =
    total = sum *shelf
    *!shelf := []
    total
lengthen :: Int -> Ref [Int] -> Int -> Int
    sharing lengthen n !back total = _
lengthen n !back total = if n == 0 then total else
    cell = [n]
    *!back := cell
    case cell of
    Cons _ *next -> lengthen (n - 1) !next (total + n)
    _ -> 0
circulate :: Int -> Ref [Int] -> Int -> Int
    sharing circulate n !back total = _
circulate n !back total =
    front = [n]
    *!back := front
    case front of
    Cons _ *next -> rotate n !front !next total
    _ -> 0
rotate :: Int -> [Int] -> Ref [Int] -> Int -> Int
    sharing rotate n !front !back total = _
    pre front = Cons _ *back; front = *back
rotate n !front !back total = if n == 0 then total else
    cell = [n]
    *!back := cell
    case cell of
    Cons _ *next -> case front of
        x : rest -> rotate (n - 1) !rest !next (total + x)
        _ -> 0
    _ -> 0`
