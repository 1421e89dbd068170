(* The twin of main.pawns. *)

type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * tree

let next_seed (seed : int) : int = (seed * 1103515245 + 12345) land 0x7fffffff
let key_of (seed : int) : int = seed asr 13

let balance_left (left : tree) (key : int) (right : tree) : tree =
  match left with
  | Node (Red, Node (Red, a, x, b), y, c) | Node (Red, a, x, Node (Red, b, y, c)) ->
    Node (Red, Node (Black, a, x, b), y, Node (Black, c, key, right))
  | _ -> Node (Black, left, key, right)

let balance_right (left : tree) (key : int) (right : tree) : tree =
  match right with
  | Node (Red, Node (Red, b, y, c), z, d) | Node (Red, b, y, Node (Red, c, z, d)) ->
    Node (Red, Node (Black, left, key, b), y, Node (Black, c, z, d))
  | _ -> Node (Black, left, key, right)

let rec insert_below (key : int) (tree : tree) : tree =
  match tree with
  | Leaf -> Node (Red, Leaf, key, Leaf)
  | Node (Red, left, here, right) ->
    if key < here then Node (Red, insert_below key left, here, right)
    else if key > here then Node (Red, left, here, insert_below key right)
    else tree
  | Node (Black, left, here, right) ->
    if key < here then balance_left (insert_below key left) here right
    else if key > here then balance_right left here (insert_below key right)
    else tree

let insert (key : int) (tree : tree) : tree =
  match insert_below key tree with
  | Leaf -> Leaf
  | Node (_, left, here, right) -> Node (Black, left, here, right)

let rec member (key : int) (tree : tree) : bool =
  match tree with
  | Leaf -> false
  | Node (_, left, here, right) ->
    if key < here then member key left else if key > here then member key right else true

let rec insert_random (count : int) (seed : int) (tree : tree) : tree =
  if count = 0 then tree
  else insert_random (count - 1) (next_seed seed) (insert (key_of seed) tree)

let rec count_hits (count : int) (seed : int) (tree : tree) (hits : int) : int =
  if count = 0 then hits
  else count_hits (count - 1) (next_seed seed) tree (if member (key_of seed) tree then hits + 1 else hits)

let () =
  let total = ref 0 in
  for round = 6 downto 1 do
    total := count_hits 50000 (round + 1000) (insert_random 100000 round Leaf) !total
  done;
  Printf.printf "%d\n" !total
