FUNCTION OcpJLimitRow : LREAL (* Internal: writes an end condition, or the limit that the cells break most, as a row; returns its excess, or 0 if they keep all limits *)
VAR_INPUT
	EndSum : DINT; (* From 1 to 3: the sum whose end is wanted; 0 to look for a limit *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the weights *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Jerk : LREAL; (* In it *)
	Acceleration : LREAL; (* After it *)
	Velocity : LREAL; (* Likewise, from the middle of its range *)
	Position : LREAL; (* Likewise *)
	Peak : ARRAY[0..3] OF LREAL; (* Of each sum, the value that is farthest from that middle *)
	PeakCell : ARRAY[0..3] OF DINT; (* Its cell *)
	Extension : LREAL; (* The cells for which the last acceleration has gone on at the peak of the velocity *)
	Sum : DINT; (* Index of a sum *)
	Worst : DINT; (* That of the row *)
	Beyond : LREAL; (* By how much a peak passes its limit *)
	Square : LREAL; (* About the squared length of that row *)
	Longest : LREAL; (* The largest squared change that a limit asks for *)
	Excess : LREAL; (* Of the row *)
	Side : LREAL; (* 1 for an upper limit, -1 for a lower one *)
	Age : LREAL; (* The cells for which a jerk has acted. Its weight is a polynomial in this. *)
	Weight0 : LREAL; (* The constant part *)
	Weight1 : LREAL; (* The linear part *)
	Weight2 : LREAL; (* The square part *)
END_VAR
FOR Sum := 0 TO 3 DO
	Peak[Sum] := 0.0;
END_FOR;
Acceleration := Cells.Start[1];
Velocity := Cells.Start[2] - Cells.Middle[2];
Position := Cells.Start[3] - Cells.Middle[3];
FOR Cell := 0 TO OCPJ_LAST_CELL DO
	Jerk := Cells.Jerk[Cell];
	Acceleration := Acceleration + Jerk;
	Velocity := Velocity + Acceleration;
	Position := Position + Velocity + Cells.Middle[2];
{%- for sum in ["Jerk", "Acceleration", "Velocity", "Position"] %}
	IF ABS({{ sum }}) > ABS(Peak[{{ loop.index0 }}]) THEN
		Peak[{{ loop.index0 }}] := {{ sum }};
		PeakCell[{{ loop.index0 }}] := Cell;
	END_IF;
{%- endfor %}
END_FOR;

Extension := SEL(Velocity * Acceleration + 0.5 * (Cells.Ahead + Cells.Behind) * Acceleration * Acceleration < 0.0, Cells.Ahead, Cells.Behind);
IF EndSum = 0 AND ABS(Velocity + Extension * Acceleration) > ABS(Peak[2]) THEN
	Peak[2] := Velocity + Extension * Acceleration;
	PeakCell[2] := OCPJ_LAST_CELL;
ELSE
	Extension := 0.0;
END_IF;

Worst := EndSum;
Excess := 0.0;
Side := 1.0;
IF EndSum > 0 THEN
	PeakCell[EndSum] := OCPJ_LAST_CELL;
	Excess := SEL(EndSum = 1, SEL(EndSum = 2, Position, Velocity), Acceleration) + Cells.Middle[EndSum] - Cells.Wanted[EndSum];
ELSE
	(* The worst limit asks for the longest change of the jerks. *)
	Longest := 0.0;
	FOR Sum := 0 TO 3 DO
		Beyond := ABS(Peak[Sum]) - Cells.Half[Sum];
		IF Beyond > OCPJ_ROW_ROUNDING * Cells.Half[Sum] THEN
			Age := DINT_TO_LREAL(PeakCell[Sum] + 1);
			Square := SEL(Sum = 0, Age * SEL(Sum = 1, Age * Age * SEL(Sum = 2, Age * Age / 20.0, 1.0 / 3.0), 1.0), 1.0);
			IF Beyond * Beyond > Longest * Square THEN
				Longest := Beyond * Beyond / Square;
				Worst := Sum;
				Excess := Beyond;
				Side := SEL(Peak[Sum] < 0.0, 1.0, -1.0);
			END_IF;
		END_IF;
	END_FOR;
END_IF;
OcpJLimitRow := Excess;
IF Excess = 0.0 AND EndSum = 0 THEN
	RETURN;
END_IF;

Weight2 := SEL(Worst = 3, 0.0, 0.5 * Side);
Weight1 := SEL(Worst = 2, Weight2, Side);
Weight0 := SEL(Worst = 2, SEL(Worst = 1, 0.0, Side), Side * Extension);
Age := DINT_TO_LREAL(PeakCell[Worst] + 1);
FOR Cell := 0 TO OCPJ_LAST_CELL DO
	Row.Weight[Cell] := SEL(Age > 0.0, 0.0, Weight0 + Age * (Weight1 + Age * Weight2));
	Age := Age - 1.0;
END_FOR;
IF Worst = 0 THEN
	Row.Weight[PeakCell[0]] := Side;
END_IF;
END_FUNCTION
