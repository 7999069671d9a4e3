FUNCTION OcpJFitsStroke : BOOL (* Internal: whether one axis can make a move *)
VAR_INPUT
	Origin : LREAL; (* Within the period, if there is one *)
	Target : LREAL; (* Likewise *)
	Stroke : LREAL; (* Its longest single move *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
OcpJFitsStroke := ABS(OcpJShorterWay(Origin, Target, Period)) <= Stroke * OCPJ_INPUT_SLACK;
END_FUNCTION
FUNCTION_BLOCK OcpJListCheck (* Internal: checks all values of a list, over several calls if need be. Only the length of its first leg is left open. *)
VAR_INPUT
	Restart : BOOL; (* List is new *)
END_VAR
VAR_OUTPUT
	HasPassed : BOOL; (* All is checked and right *)
	ErrorID : DINT; (* For the first wrong value *)
	ErrorPoint : DINT; (* Its point, or 0 *)
	ErrorAxis : DINT; (* Its axis, or 0 *)
END_VAR
VAR_IN_OUT
	List : OcpJListType; (* The positions of an endless axis are brought into its period *)
	Ranges : OcpJRangesType; (* Not changed *)
END_VAR
VAR
	Number : DINT; (* Of the last point that was checked *)
	LastNumber : DINT; (* Of the last one in this call *)
	Index : DINT; (* Of an axis *)
	Position : LREAL; (* Its position at the point *)
END_VAR
IF Restart THEN
	HasPassed := FALSE;
	Number := 0;
	ErrorPoint := 0;
	ErrorAxis := 0;
	ErrorID := SEL(List.Count >= 1 AND List.Count <= OCPJ_MOST_POINTS, OCPJ_ERROR_POINT_COUNT, OCPJ_NO_ERROR);
	FOR Index := 1 TO OCPJ_AXES DO
		IF ErrorID = OCPJ_NO_ERROR AND OcpJSetting(List.Frequency[Index], Ranges.Frequency[Index], 0.5, 2.0) = 0.0 THEN
			ErrorID := OCPJ_ERROR_FREQUENCY;
			ErrorAxis := Index;
		END_IF;
	END_FOR;
END_IF;
IF ErrorID <> OCPJ_NO_ERROR THEN
	RETURN;
END_IF;

LastNumber := MIN(Number + OCPJ_POINTS_PER_CYCLE, List.Count);
WHILE Number < LastNumber DO
	Number := Number + 1;
	FOR Index := 1 TO OCPJ_AXES DO
		Position := List.Point[Number].Position[Index];
		IF NOT OcpJIsPosition(Position, Ranges.Farthest[Index], Ranges.Period[Index]) THEN
			ErrorID := OCPJ_ERROR_TARGET;
		ELSIF Position < Ranges.Lowest[Index] OR Position > Ranges.Highest[Index] THEN
			ErrorID := OCPJ_ERROR_TRAVEL;
		ELSIF NOT OcpJIsWithin(List.Point[Number].Zone[Index], 0.0, OCPJ_WIDEST_ZONE) THEN
			ErrorID := OCPJ_ERROR_ZONE;
		ELSE
{%- if is_endless %}
			Position := OcpJInPeriod(Position, Ranges.Period[Index]);
			List.Point[Number].Position[Index] := Position;
{%- endif %}
			IF NOT OcpJFitsStroke(List.Point[MAX(1, Number - 1)].Position[Index], Position, Ranges.Stroke[Index], Ranges.Period[Index]) THEN
				ErrorID := OCPJ_ERROR_STROKE;
			END_IF;
		END_IF;
		IF ErrorID <> OCPJ_NO_ERROR THEN
			ErrorPoint := Number;
			ErrorAxis := Index;
			RETURN;
		END_IF;
	END_FOR;
END_WHILE;
HasPassed := Number = List.Count;
END_FUNCTION_BLOCK
