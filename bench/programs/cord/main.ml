(* The twin of main.pawns. *)

type items = Nil | Cons of { item : int; mutable rest : items }
type cord = Piece of items | Join of cord * cord

let rec count_up (first : int) (count : int) : items =
  if count = 0 then Nil else Cons { item = first; rest = count_up (first + 1) (count - 1) }

let rec build (depth : int) (label : int) : cord =
  if depth = 0 then Piece (count_up label (label land 7))
  else Join (build (depth - 1) (2 * label), build (depth - 1) (2 * label + 1))

let rec last_cell (cell : items) : items =
  match cell with
  | Nil | Cons { rest = Nil; _ } -> cell
  | Cons { rest; _ } -> last_cell rest

(* Stores the cord's lists after a list's last cell, and returns the new last cell. *)
let rec link (cord : cord) (last : items) : items =
  match cord, last with
  | Piece items, Cons cell ->
    cell.rest <- items;
    last_cell last
  | Piece _, Nil -> invalid_arg "link"
  | Join (left, right), _ -> link right (link left last)

let flatten (cord : cord) : items =
  let header = Cons { item = 0; rest = Nil } in
  ignore (link cord header);
  match header with
  | Cons { rest; _ } -> rest
  | Nil -> Nil

let rec checksum (total : int) (items : items) : int =
  match items with
  | Nil -> total
  | Cons { item; rest } -> checksum ((total * 31 + item) land 0x7fffffff) rest

let () =
  let total = ref 0 in
  for round = 1500 downto 1 do
    total := checksum !total (flatten (build 12 round))
  done;
  Printf.printf "%d\n" !total
