VAR CONSTANT
	OCPJ_LAST_LEVEL_ROW : DINT := {{ starts.last_index() }}; (* Highest row of the table of levels *)
	OCPJ_LEVEL_DISTANCE : ARRAY[0..OCPJ_LAST_LEVEL_ROW] OF REAL := {{ starts }}; (* Distance at which each row starts [OCPJ_STROKE] *)
	OCPJ_LEVEL : ARRAY[0..OCPJ_LAST_LEVEL_ROW] OF REAL := {{ levels }}; (* Best level there; 0 where the shaped S-curve is as fast [OCPJ_MAX_ACCELERATION] *)
	OCPJ_LEVEL_SLOPE : ARRAY[0..OCPJ_LAST_LEVEL_ROW] OF REAL := {{ slopes }}; (* How the level grows with the distance *)
	OCPJ_LEVEL_FORM : ARRAY[0..OCPJ_LAST_LEVEL_ROW] OF DINT := {{ forms }}; (* 1 for a cruise, plus 2 for held pulses *)
END_VAR
FUNCTION_BLOCK OcpJLevelTable (* Internal: the pulses that make the fastest move at the generated limits, as the generator found them *)
VAR_INPUT
	Distance : LREAL; (* [{{ unit }}] *)
END_VAR
VAR_OUTPUT
	Choice : OcpJChoiceType; (* The answer *)
END_VAR
VAR
	Share : REAL; (* Distance as a share of the stroke *)
	Low : DINT; (* Lowest row that can hold it *)
	High : DINT; (* Highest row that can hold it *)
	Halfway : DINT; (* The row between them *)
END_VAR
Share := LREAL_TO_REAL(Distance / OCPJ_STROKE);
Low := 0;
High := OCPJ_LAST_LEVEL_ROW;

(* Each pass halves the range. *)
WHILE Low < High DO
	Halfway := (Low + High + 1) / 2;
	IF Share < OCPJ_LEVEL_DISTANCE[Halfway] THEN
		High := Halfway - 1;
	ELSE
		Low := Halfway;
	END_IF;
END_WHILE;
Choice.Cruises := OCPJ_LEVEL_FORM[Low] MOD 2 = 1;
Choice.IsHeld := OCPJ_LEVEL_FORM[Low] >= 2;
Choice.Level := OCPJ_MAX_ACCELERATION * REAL_TO_LREAL(MIN(1.0, OCPJ_LEVEL[Low] + OCPJ_LEVEL_SLOPE[Low] * (Share - OCPJ_LEVEL_DISTANCE[Low])));
END_FUNCTION_BLOCK
