(* The twin of main.pawns. *)

type stage = Transform of (int -> int) | Keep of (int -> bool)

let next_seed (seed : int) : int = (seed * 1103515245 + 12345) land 0x7fffffff

let choose_stage (seed : int) : stage =
  let k = (seed asr 8) land 255 in
  match (seed asr 20) land 3 with
  | 0 -> Transform (fun x -> x + k)
  | 1 -> Transform (fun x -> (x * (2 * k + 1)) land 0xffff)
  | 2 -> Transform (fun x -> x lxor k)
  | _ -> Keep (fun x -> (x + k) land 15 <> 0)

let rec choose_stages (count : int) (seed : int) : stage list =
  if count = 0 then [] else choose_stage seed :: choose_stages (count - 1) (next_seed seed)

let run_stage (items : int list) (stage : stage) : int list =
  match stage with
  | Transform change -> List.map change items
  | Keep wanted -> List.filter wanted items

let mix (total : int) (item : int) : int = (total * 31 + item) land 0x7fffffff

let range (low : int) (high : int) : int list = List.init (high - low + 1) (fun i -> low + i)

let run_round (total : int) (round : int) : int =
  let scaled =
    range round (round + 999) |> List.filter (fun x -> x mod 3 <> 0) |> List.map (fun x -> x * x + round)
  in
  List.fold_left run_stage scaled (choose_stages 4 (next_seed round))
  |> List.filter (fun x -> x > 100)
  |> List.map (fun x -> x / 2)
  |> List.fold_left mix total

let () = Printf.printf "%d\n" (List.fold_left run_round 0 (range 1 12000))
