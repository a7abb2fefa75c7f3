structure Substring : SUBSTRING = struct
  type substring = substring
  type char = char
  type string = string

  fun position part (Slice' (s, start, count)) =
    let fun search i =
          if size part > count - i then count
          else if Characters'.occursAt (part, s, start + i) then i
          else search (i + 1)
        val i = search 0
    in (Slice' (s, start, i), Slice' (s, start + i, count - i)) end

  fun isPrefix part (Slice' (s, start, count)) =
    size part <= count andalso Characters'.occursAt (part, s, start)

  fun isSuffix part (Slice' (s, start, count)) =
    size part <= count andalso Characters'.occursAt (part, s, start + count - size part)

  fun isSubstring part slice = isPrefix part (#2 (position part slice))

  open CharVectorSlice

  val size = length and string = vector and extract = slice and slice = subslice and getc = getItem

  fun substring (s, start, count) = extract (s, start, SOME count)
  fun first slice = if isEmpty slice then NONE else SOME (sub (slice, 0))
  fun explode slice = foldr op :: [] slice
  fun concatWith gap slices = String.concatWith gap (List.map string slices)
  fun translate f slice = String.translate f (string slice)
  fun compare (a, b) = collate Char.compare (a, b)
  fun splitAt (whole, i) = (slice (whole, 0, SOME i), slice (whole, i, NONE))

  fun least (a : int, b) = if a < b then a else b

  (* These raise `Subscript` as soon as they have the count. *)
  fun triml k =
    if k < 0 then raise Subscript else fn whole => slice (whole, least (k, size whole), NONE)

  fun trimr k =
    if k < 0 then raise Subscript
    else fn whole => slice (whole, 0, SOME (size whole - least (k, size whole)))

  fun splitl fits whole =
    let fun from i = if i < size whole andalso fits (sub (whole, i)) then from (i + 1) else i
    in splitAt (whole, from 0) end

  fun splitr fits whole =
    let fun from i = if i > 0 andalso fits (sub (whole, i - 1)) then from (i - 1) else i
    in splitAt (whole, from (size whole)) end

  fun takel fits whole = #1 (splitl fits whole)
  fun dropl fits whole = #2 (splitl fits whole)
  fun taker fits whole = #2 (splitr fits whole)
  fun dropr fits whole = #1 (splitr fits whole)

  fun span (Slice' (s : string, start, _), Slice' (other, from, count)) =
    if s <> other orelse from + count < start then raise Span
    else Slice' (s, start, from + count - start)

  fun fields divides whole =
    let fun scan (start, i, done) =
          let fun field () = slice (whole, start, SOME (i - start)) in
            if i = size whole then rev (field () :: done)
            else if divides (sub (whole, i)) then scan (i + 1, i + 1, field () :: done)
            else scan (start, i + 1, done)
          end
    in scan (0, 0, []) end

  fun tokens divides whole = List.filter (fn field => size field > 0) (fields divides whole)
end
