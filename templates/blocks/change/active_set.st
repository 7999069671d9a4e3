TYPE
	OcpJActiveSetType : STRUCT (* Internal: the active rows of the dual method by Goldfarb and Idnani (1983). The jerks are always the nearest to the guess that keep them. *)
		Count : DINT; (* How many are active *)
		Conditions : DINT; (* So many come first and are never let go. The others are limits. *)
		LastEntry : DINT; (* A vector has an entry for each cell. Then, for each active limit, one tells how much of that row it holds. *)
		Basis : ARRAY[0..OCPJ_LAST_CELL, 0..OCPJ_LAST_ENTRY] OF LREAL; (* Vectors of length 1 at right angles, which span the active rows *)
		Change : OcpJRowType; (* The new row, less what the basis holds of it *)
		Force : ARRAY[0..OCPJ_LAST_ENTRY] OF LREAL; (* At the entry of each active limit, its multiplier: how hard it pushes *)
		NewForce : LREAL; (* The same for the new row *)
		Released : DINT; (* The entry of a limit that has stopped pushing, or 0 *)
	END_STRUCT;
END_TYPE
FUNCTION OcpJMeetRow : BOOL (* Internal: moves the jerks along the change, until the new row is met or an active limit stops pushing; returns FALSE if there is no solution *)
VAR_IN_OUT
	Rows : OcpJActiveSetType; (* Gets the new row, unless Released is set *)
	Row : OcpJRowType; (* Its Excess falls *)
	Cells : OcpJCellsType; (* Gets the jerks *)
END_VAR
VAR
	Entry : DINT; (* Of a vector *)
	Square : LREAL; (* The squared length of the change *)
	Stride : LREAL; (* How far the jerks move, as a factor on it *)
END_VAR
Square := OCPJ_ROUNDING * OCPJ_ROUNDING;
FOR Entry := 0 TO OCPJ_LAST_CELL DO
	Square := Square + Rows.Change.Weight[Entry] * Rows.Change.Weight[Entry];
END_FOR;
Stride := Row.Excess / Square;
Rows.Released := 0;
Entry := Rows.LastEntry;
WHILE Entry > OCPJ_LAST_CELL DO
	IF Rows.Force[Entry] + Stride * Rows.Change.Weight[Entry] < 0.0 THEN
		Stride := -Rows.Force[Entry] / Rows.Change.Weight[Entry];
		Rows.Released := Entry;
	END_IF;
	Entry := Entry - 1;
END_WHILE;

(* Each step leads farther from the guess, so it shows early if there is no solution. *)
Cells.Reach := Cells.Reach - Stride * Square * (Stride + 2.0 * Rows.NewForce);
IF Cells.Reach < 0.0 OR (Rows.Released = 0 AND Rows.Count > OCPJ_LAST_CELL) THEN
	OcpJMeetRow := FALSE;
	RETURN;
END_IF;
OcpJMeetRow := TRUE;
Row.Excess := Row.Excess - Stride * Square;
Rows.NewForce := Rows.NewForce + Stride;
FOR Entry := 0 TO OCPJ_LAST_CELL DO
	Cells.Jerk[Entry] := Cells.Jerk[Entry] - Stride * Rows.Change.Weight[Entry];
END_FOR;
Entry := Rows.LastEntry;
WHILE Entry > OCPJ_LAST_CELL DO
	Rows.Force[Entry] := MAX(0.0, Rows.Force[Entry] + Stride * Rows.Change.Weight[Entry]);
	Entry := Entry - 1;
END_WHILE;

IF Rows.Released = 0 THEN
	IF Rows.Count >= Rows.Conditions THEN
		Rows.LastEntry := Rows.LastEntry + 1;
		Rows.Change.Weight[Rows.LastEntry] := 1.0;
		Rows.Force[Rows.LastEntry] := Rows.NewForce;
		FOR Entry := 0 TO OCPJ_LAST_CELL DO
			Rows.Basis[Entry, Rows.LastEntry] := 0.0;
		END_FOR;
	END_IF;
	Stride := 1.0 / SQRT(Square);
	FOR Entry := 0 TO Rows.LastEntry DO
		Rows.Basis[Rows.Count, Entry] := Stride * Rows.Change.Weight[Entry];
	END_FOR;
	Rows.Count := Rows.Count + 1;
	Rows.NewForce := 0.0;
END_IF;
END_FUNCTION
FUNCTION OcpJRelease : DINT (* Internal: turns a vector of the basis against the last one, until it holds nothing of the released limit; returns the next vector *)
VAR_INPUT
	Vector : DINT; (* Index into the basis, below the last *)
END_VAR
VAR_IN_OUT
	Rows : OcpJActiveSetType; (* Gets both vectors *)
END_VAR
VAR
	Last : DINT; (* Index of the last vector *)
	Entry : DINT; (* Of a vector *)
	Own : LREAL; (* That entry of Vector *)
	Cosine : LREAL; (* Of the turn *)
	Sine : LREAL; (* Likewise *)
END_VAR
Last := Rows.Count - 1;
Cosine := Rows.Basis[Last, Rows.Released];
Sine := Rows.Basis[Vector, Rows.Released];
Own := SQRT(Cosine * Cosine + Sine * Sine);
IF Own > 0.0 THEN
	Cosine := Cosine / Own;
	Sine := Sine / Own;
	FOR Entry := 0 TO Rows.LastEntry DO
		Own := Rows.Basis[Vector, Entry];
		Rows.Basis[Vector, Entry] := Cosine * Own - Sine * Rows.Basis[Last, Entry];
		Rows.Basis[Last, Entry] := Sine * Own + Cosine * Rows.Basis[Last, Entry];
	END_FOR;
END_IF;
(* The last limit takes the free entry. *)
Rows.Basis[Vector, Rows.Released] := Rows.Basis[Vector, Rows.LastEntry];
OcpJRelease := Vector + 1;
END_FUNCTION
FUNCTION OcpJProject : DINT (* Internal: takes what one vector of the basis holds of the change off it; returns the next vector *)
VAR_INPUT
	Vector : DINT; (* Index into the basis *)
END_VAR
VAR_IN_OUT
	Rows : OcpJActiveSetType; (* Gets the change *)
END_VAR
VAR
	Entry : DINT; (* Of a vector *)
	Share : LREAL; (* How much it holds *)
END_VAR
Share := 0.0;
FOR Entry := 0 TO OCPJ_LAST_CELL DO
	Share := Share + Rows.Change.Weight[Entry] * Rows.Basis[Vector, Entry];
END_FOR;
FOR Entry := 0 TO SEL(Vector < Rows.Conditions, Rows.LastEntry, OCPJ_LAST_CELL) DO
	Rows.Change.Weight[Entry] := Rows.Change.Weight[Entry] - Share * Rows.Basis[Vector, Entry];
END_FOR;
OcpJProject := Vector + 1;
END_FUNCTION
