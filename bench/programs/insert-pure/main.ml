(* The twin of main.pawns. *)

type tree = Leaf | Branch of tree * int * tree

let rec insert (tree : tree) (key : int) : tree =
  match tree with
  | Leaf -> Branch (Leaf, key, Leaf)
  | Branch (left, here, right) ->
    if key <= here then Branch (insert left key, here, right)
    else Branch (left, here, insert right key)

let rec size (tree : tree) : int =
  match tree with
  | Leaf -> 0
  | Branch (left, _, right) -> size left + 1 + size right

let () = Printf.printf "%d\n" (size (List.fold_left insert Leaf (List.init 30000 (fun _ -> 1))))
