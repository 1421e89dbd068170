(* The twin of main.pawns. *)

type tree = Leaf | Branch of { mutable left : tree; key : int; mutable right : tree }

let rec insert_below (key : int) (tree : tree) : unit =
  match tree with
  | Leaf -> invalid_arg "insert_below"
  | Branch node ->
    if key <= node.key then
      match node.left with
      | Leaf -> node.left <- Branch { left = Leaf; key; right = Leaf }
      | left -> insert_below key left
    else
      match node.right with
      | Leaf -> node.right <- Branch { left = Leaf; key; right = Leaf }
      | right -> insert_below key right

let insert (key : int) (root : tree ref) : unit =
  match !root with
  | Leaf -> root := Branch { left = Leaf; key; right = Leaf }
  | tree -> insert_below key tree

let rec size (tree : tree) : int =
  match tree with
  | Leaf -> 0
  | Branch node -> size node.left + 1 + size node.right

let () =
  let root = ref Leaf in
  for _ = 1 to 30000 do
    insert 1 root
  done;
  Printf.printf "%d\n" (size !root)
