(* The twin of main.pawns. *)

let next_seed (seed : int) : int = (seed * 1103515245 + 12345) land 0x7fffffff

(* An element holds its parent's index; a root holds its set's size, negated. *)
let rec find (forest : int array) (element : int) : int =
  let parent = forest.(element) in
  if parent < 0 then element
  else begin
    let root = find forest parent in
    forest.(element) <- root;
    root
  end

let attach (forest : int array) (child : int) (root : int) : unit =
  forest.(root) <- forest.(root) + forest.(child);
  forest.(child) <- root

let union (forest : int array) (a : int) (b : int) : bool =
  let root_a = find forest a in
  let root_b = find forest b in
  if root_a = root_b then false
  else begin
    if forest.(root_a) <= forest.(root_b) then attach forest root_b root_a
    else attach forest root_a root_b;
    true
  end

let rec join_random (forest : int array) (count : int) (seed : int) (sets : int) : int =
  if count = 0 then sets
  else
    let other = next_seed seed in
    let joined = union forest (seed asr 14) (other asr 14) in
    join_random forest (count - 1) (next_seed other) (if joined then sets - 1 else sets)

let () =
  let total = ref 0 in
  for round = 60 downto 1 do
    total := !total + join_random (Array.make 131072 (-1)) 200000 round 131072
  done;
  Printf.printf "%d\n" !total
