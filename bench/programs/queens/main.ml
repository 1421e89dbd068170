(* The twin of main.pawns. *)

let rec safe (column : int) (distance : int) (placed : int list) : bool =
  match placed with
  | [] -> true
  | other :: rest ->
    column <> other && column <> other + distance && column <> other - distance
    && safe column (distance + 1) rest

let rec extend (column : int) (placed : int list) (found : int list list) : int list list =
  if column = 0 then found
  else if safe column 1 placed then extend (column - 1) placed ((column :: placed) :: found)
  else extend (column - 1) placed found

let rec extend_all (size : int) (boards : int list list) (found : int list list) : int list list =
  match boards with
  | [] -> found
  | placed :: rest -> extend_all size rest (extend size placed found)

let rec placements (size : int) (rows : int) : int list list =
  if rows = 0 then [ [] ] else extend_all size (placements size (rows - 1)) []

let () =
  for size = 8 to 12 do
    Printf.printf "%d\n" (List.length (placements size size))
  done
