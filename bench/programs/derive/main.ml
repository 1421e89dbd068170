(* The twin of main.pawns. *)

type expr =
  | Number of int
  | X
  | Add of expr * expr
  | Mul of expr * expr
  | Pow of expr * int
  | Ln of expr
  | Exp of expr

let add (f : expr) (g : expr) : expr =
  match f, g with
  | Number m, Number n -> Number (m + n)
  | Number 0, _ -> g
  | _, Number 0 -> f
  | _ -> Add (f, g)

let rec mul (f : expr) (g : expr) : expr =
  match f, g with
  | Number m, Number n -> Number (m * n)
  | Number 0, _ -> f
  | _, Number 0 -> g
  | Number 1, _ -> g
  | _, Number 1 -> f
  | Number m, Mul (Number n, h) -> Mul (Number (m * n), h)
  | _, Number _ -> mul g f
  | _ -> Mul (f, g)

let power (f : expr) (n : int) : expr = if n = 0 then Number 1 else if n = 1 then f else Pow (f, n)

let rec derive (expr : expr) : expr =
  match expr with
  | Number _ -> Number 0
  | X -> Number 1
  | Add (f, g) -> add (derive f) (derive g)
  | Mul (f, g) -> add (mul (derive f) g) (mul f (derive g))
  | Pow (f, n) -> mul (mul (Number n) (power f (n - 1))) (derive f)
  | Ln f -> mul (derive f) (power f (-1))
  | Exp f -> mul expr (derive f)

let rec derive_times (count : int) (expr : expr) : expr =
  if count = 0 then expr else derive_times (count - 1) (derive expr)

let rec size (expr : expr) : int =
  match expr with
  | Number _ | X -> 1
  | Add (f, g) | Mul (f, g) -> size f + size g + 1
  | Pow (f, _) | Ln f | Exp f -> size f + 1

let () =
  let total = ref 0 in
  for round = 600 downto 1 do
    let expr = Mul (Exp (Mul (X, Ln X)), Pow (Add (X, Number round), round mod 5 + 2)) in
    total := !total + size (derive_times 7 expr)
  done;
  Printf.printf "%d\n" !total
