(* The twin of main.pawns. *)

let next_seed (seed : int) : int = (seed * 1103515245 + 12345) land 0x7fffffff

let rec random_list (count : int) (seed : int) : int list =
  if count = 0 then [] else seed :: random_list (count - 1) (next_seed seed)

let rec split (items : int list) (left : int list) (right : int list) : int list * int list =
  match items with
  | [] -> (left, right)
  | item :: rest -> split rest (item :: right) left

let rec merge (left : int list) (right : int list) : int list =
  match left, right with
  | [], _ -> right
  | _, [] -> left
  | x :: xs, y :: ys -> if x <= y then x :: merge xs right else y :: merge left ys

let rec sort (items : int list) : int list =
  match items with
  | [] | [ _ ] -> items
  | _ ->
    let left, right = split items [] [] in
    merge (sort left) (sort right)

let mix (total : int) (item : int) : int = (total * 31 + item) land 0x7fffffff

let () =
  let total = ref 0 in
  for round = 20 downto 1 do
    total := List.fold_left mix !total (List.rev (sort (random_list 50000 round)))
  done;
  Printf.printf "%d\n" !total
