(* The twin of main.pawns. *)

let next_seed (seed : int) : int = (seed * 1103515245 + 12345) land 0x7fffffff
let mix (total : int) (item : int) : int = (total * 31 + item) land 0x7fffffff

let rec fill (items : int array) (index : int) (seed : int) : unit =
  if index < Array.length items then begin
    items.(index) <- seed;
    fill items (index + 1) (next_seed seed)
  end

let rec scan_up (items : int array) (pivot : int) (i : int) : int =
  if items.(i) < pivot then scan_up items pivot (i + 1) else i

let rec scan_down (items : int array) (pivot : int) (j : int) : int =
  if items.(j) > pivot then scan_down items pivot (j - 1) else j

let rec partition (items : int array) (pivot : int) (low : int) (high : int) : int =
  let i = scan_up items pivot low in
  let j = scan_down items pivot high in
  if i >= j then j
  else begin
    let held = items.(i) in
    items.(i) <- items.(j);
    items.(j) <- held;
    partition items pivot (i + 1) (j - 1)
  end

let rec sort (items : int array) (low : int) (high : int) : unit =
  if low < high then begin
    let split = partition items items.((low + high) / 2) low high in
    sort items low split;
    sort items (split + 1) high
  end

let () =
  let total = ref 0 in
  for round = 6 downto 1 do
    let items = Array.make 500000 0 in
    fill items 0 round;
    sort items 0 (Array.length items - 1);
    total := Array.fold_left mix !total items
  done;
  Printf.printf "%d\n" !total
