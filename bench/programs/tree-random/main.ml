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

let next_seed (seed : int) : int = (seed * 1103515245 + 12345) land 0x7fffffff

let rec insert_random (count : int) (seed : int) (root : tree ref) : unit =
  if count > 0 then begin
    insert seed root;
    insert_random (count - 1) (next_seed seed) root
  end

let rec total_depth (depth : int) (tree : tree) : int =
  match tree with
  | Leaf -> 0
  | Branch node -> total_depth (depth + 1) node.left + depth + total_depth (depth + 1) node.right

let () =
  let total = ref 0 in
  for round = 12 downto 1 do
    let root = ref Leaf in
    insert_random 100000 round root;
    total := !total + total_depth 1 !root
  done;
  Printf.printf "%d\n" !total
