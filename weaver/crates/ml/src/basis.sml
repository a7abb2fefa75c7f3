(* AspectML's part of the Standard ML Basis Library. No function here takes stack for the length of
   its list, and none gives back a `fn`, whose failures would have no place in the program. *)

datatype order = LESS | EQUAL | GREATER

exception Chr and Domain and Option and Size and Span and Subscript

val exnName : exn -> string = Primitive.ExnName

fun (f o g) x = f (g x)

fun first before () = first

structure Option = struct
  fun getOpt (SOME x, _) = x
    | getOpt (NONE, default) = default

  fun isSome (SOME _) = true
    | isSome NONE = false

  fun valOf (SOME x) = x
    | valOf NONE = raise Option

  fun join (SOME inner) = inner
    | join NONE = NONE

  fun app f (SOME x) = f x
    | app _ NONE = ()

  fun map f (SOME x) = SOME (f x)
    | map _ NONE = NONE

  fun mapPartial f (SOME x) = f x
    | mapPartial _ NONE = NONE
end

structure List = struct
  val hd = hd and tl = tl and null = null and length = length and rev = rev and revAppend = revAppend

  fun foldl _ total [] = total
    | foldl f total (x :: rest) = foldl f (f (x, total)) rest

  fun foldr f total list = foldl f total (rev list)

  fun app _ [] = ()
    | app f (x :: rest) = (f x : unit; app f rest)

  fun map f list =
    let fun gather ([], done) = rev done
          | gather (x :: rest, done) = gather (rest, f x :: done)
    in gather (list, []) end

  fun mapPartial f list =
    let fun gather ([], done) = rev done
          | gather (x :: rest, done) = gather (rest, case f x of SOME y => y :: done | NONE => done)
    in gather (list, []) end

  fun filter keeps list =
    let fun gather ([], kept) = rev kept
          | gather (x :: rest, kept) = gather (rest, if keeps x then x :: kept else kept)
    in gather (list, []) end

  fun partition keeps list =
    let fun sort ([], yes, no) = (rev yes, rev no)
          | sort (x :: rest, yes, no) =
              if keeps x then sort (rest, x :: yes, no) else sort (rest, yes, x :: no)
    in sort (list, [], []) end

  fun find _ [] = NONE
    | find fits (x :: rest) = if fits x then SOME x else find fits rest

  fun exists _ [] = false
    | exists fits (x :: rest) = fits x orelse exists fits rest

  fun all _ [] = true
    | all fits (x :: rest) = fits x andalso all fits rest

  fun concat lists =
    let fun gather ([], done) = rev done
          | gather (list :: rest, done) = gather (rest, revAppend (list, done))
    in gather (lists, []) end

  fun last [] = raise Empty
    | last [x] = x
    | last (_ :: rest) = last rest

  fun drop (list, 0) = list
    | drop (_ :: rest, n) = if n < 0 then raise Subscript else drop (rest, n - 1)
    | drop ([], _) = raise Subscript

  fun nth (list, n) = case drop (list, n) of x :: _ => x | [] => raise Subscript

  fun take (list, n) =
    let fun gather (_, 0, done) = rev done
          | gather (x :: rest, n, done) = gather (rest, n - 1, x :: done)
          | gather ([], _, _) = raise Subscript
    in if n < 0 then raise Subscript else gather (list, n, []) end

  fun tabulate (n, f) =
    let fun gather (i, done) = if i = n then rev done else gather (i + 1, f i :: done)
    in if n < 0 then raise Size else gather (0, []) end
end

structure ListPair = struct
  fun foldl f total (x :: xs, y :: ys) = foldl f (f (x, y, total)) (xs, ys)
    | foldl _ total _ = total

  fun map f lists =
    let fun gather (x :: xs, y :: ys, done) = gather (xs, ys, f (x, y) :: done)
          | gather (_, _, done) = rev done
    in gather (#1 (lists : 'a list * 'b list), #2 lists, []) end

  fun zip lists = map (fn pair => pair) lists

  fun unzip pairs = List.foldr (fn ((x, y), (xs, ys)) => (x :: xs, y :: ys)) ([], []) pairs

  fun foldr f total lists = List.foldr (fn ((x, y), total) => f (x, y, total)) total (zip lists)

  fun app f (x :: xs, y :: ys) = (f (x, y) : unit; app f (xs, ys))
    | app _ _ = ()

  fun exists fits (x :: xs, y :: ys) = fits (x, y) orelse exists fits (xs, ys)
    | exists _ _ = false

  fun all fits (x :: xs, y :: ys) = fits (x, y) andalso all fits (xs, ys)
    | all _ _ = true
end

local
  val code : char -> int = Primitive.Ord
  val character : int -> char = Primitive.Chr
  val byte : string * int -> char = Primitive.Sub
  val slice : string * int * int -> string = Primitive.Substring
  val implode : char list -> string = Primitive.Implode
  val concat : string list -> string = Primitive.Concat

  fun explode s =
    let fun gather (0, done) = done
          | gather (i, done) = gather (i - 1, byte (s, i - 1) :: done)
    in gather (size s, []) end

  fun occursAt (part, s, i) = i >= 0 andalso size part <= size s - i andalso slice (s, i, size part) = part
in
  structure Char = struct
    val ord = code

    fun chr n = if n < 0 orelse n > 255 then raise Chr else character n

    fun compare (a : char, b) = if a < b then LESS else if a = b then EQUAL else GREATER

    fun contains s c = List.exists (fn own => own = c) (explode s)

    fun isUpper c = #"A" <= c andalso c <= #"Z"
    fun isLower c = #"a" <= c andalso c <= #"z"
    fun isDigit c = #"0" <= c andalso c <= #"9"
    fun isAlpha c = isUpper c orelse isLower c
    fun isAlphaNum c = isAlpha c orelse isDigit c
    fun isSpace c = c = #" " orelse #"\t" <= c andalso c <= #"\r"
    fun isPunct c = #"!" <= c andalso c <= #"~" andalso not (isAlphaNum c)

    fun toLower c = if isUpper c then character (code c + 32) else c
    fun toUpper c = if isLower c then character (code c - 32) else c

    fun toString c =
      if c = #"\\" orelse c = #"\"" then implode [#"\\", c]
      else if c > #"~" then "\\" ^ intToString (code c)
      else if c >= #" " then implode [c]
      else if #"\a" <= c andalso c <= #"\r" then implode [#"\\", byte ("abtnvfr", code c - 7)]
      else implode [#"\\", #"^", character (code c + 64)]
  end

  structure String = struct
    val size = size and explode = explode and implode = implode and concat = concat

    fun str c = implode [c]

    fun compare (a : string, b) = if a < b then LESS else if a = b then EQUAL else GREATER

    fun sub (s, i) = if i < 0 orelse i >= size s then raise Subscript else byte (s, i)

    fun substring (s, i, n) =
      if i < 0 orelse n < 0 orelse n > size s - i then raise Subscript else slice (s, i, n)

    fun extract (s, i, SOME n) = substring (s, i, n)
      | extract (s, i, NONE) = if i < 0 then raise Subscript else substring (s, i, size s - i)

    fun concatWith _ [] = ""
      | concatWith gap (first :: rest) =
          concat (rev (List.foldl (fn (s, done) => s :: gap :: done) [first] rest))

    fun map f s = implode (List.map f (explode s))

    fun translate f s = concat (List.map f (explode s))

    fun toString s = translate Char.toString s

    fun isPrefix part s = occursAt (part, s, 0)

    fun isSuffix part s = occursAt (part, s, size s - size part)

    fun isSubstring part s =
      let fun search i = i <= size s - size part andalso (occursAt (part, s, i) orelse search (i + 1))
      in search 0 end

    fun fields divides s =
      let fun scan (start, i, done) =
            if i = size s then rev (slice (s, start, i - start) :: done)
            else if divides (byte (s, i)) then scan (i + 1, i + 1, slice (s, start, i - start) :: done)
            else scan (start, i + 1, done)
      in scan (0, 0, []) end

    fun tokens divides s = List.filter (fn field => field <> "") (fields divides s)
  end

  structure Int = struct
    val abs = abs and toString = intToString
    val quot : int * int -> int = Primitive.Quot
    val rem : int * int -> int = Primitive.Rem

    fun compare (a : int, b) = if a < b then LESS else if a = b then EQUAL else GREATER
    fun max (a : int, b) = if a < b then b else a
    fun min (a : int, b) = if a < b then a else b
    fun sign n = if n < 0 then ~1 else if n = 0 then 0 else 1

    (* Each digit is added with the number's sign, as the least integer has no opposite. *)
    fun fromString s =
      let
        fun digits (sign, n, c :: rest) =
              if Char.isDigit c then digits (sign, n * 10 + sign * (code c - 48), rest) else n
          | digits (_, n, []) = n
        fun number (sign, chars as c :: _) =
              if Char.isDigit c then SOME (digits (sign, 0, chars)) else NONE
          | number (_, []) = NONE
        fun start [] = NONE
          | start (chars as c :: rest) =
              if Char.isSpace c then start rest
              else if c = #"~" orelse c = #"-" then number (~1, rest)
              else number (1, if c = #"+" then rest else chars)
      in start (explode s) end
  end
end

structure Bool = struct
  val not = not and toString = boolToString
end

val app = List.app and map = List.map and foldl = List.foldl and foldr = List.foldr
val concat = String.concat and explode = String.explode and implode = String.implode
val str = String.str and substring = String.substring and ord = Char.ord and chr = Char.chr
val getOpt = Option.getOpt and isSome = Option.isSome and valOf = Option.valOf
