(* The twin of main.pawns. *)

type tree = Leaf | Branch of tree * int * tree

let rec build (depth : int) (label : int) : tree =
  if depth = 0 then Leaf
  else Branch (build (depth - 1) (2 * label), label, build (depth - 1) (2 * label + 1))

let rec total (tree : tree) : int =
  match tree with
  | Leaf -> 0
  | Branch (left, label, right) -> total left + label + total right

let rec churn (count : int) (depth : int) (so_far : int) : int =
  if count = 0 then so_far else churn (count - 1) depth (so_far + total (build depth count))

let () =
  let large = build 20 1 in
  List.iter (fun depth -> Printf.printf "%d\n" (churn (1 lsl (23 - depth)) depth 0)) [ 4; 8; 12; 16 ];
  Printf.printf "%d\n" (total large)
