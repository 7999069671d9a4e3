FUNCTION OcpJEndRow : LREAL (* Internal: writes one of the conditions at the end of a manoeuvre as a row; returns its excess *)
VAR_INPUT
	Condition : DINT; (* From 0, in the order of Cells.Conditions *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the condition *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Remaining : LREAL; (* From the middle of the cell to the end [cells] *)
	Constant0 : LREAL; (* The weight is a polynomial in Remaining *)
	Constant1 : LREAL; (* Its linear part *)
	Constant2 : LREAL; (* Its square part *)
	Weight : LREAL; (* Of the cell at hand *)
	Sum : LREAL; (* The value at the end, which must be 0 *)
END_VAR
(* No mode rings on: neither in its real part nor in its imaginary part. *)
IF Condition / 2 <= OCPJ_LAST_MODE THEN
	Weight := DINT_TO_LREAL(Condition MOD 2);
	OcpJEndRow := OcpJRingingRow(3 * (Condition / 2), 1.0 - Weight, Weight, Cells, Row);
	RETURN;
END_IF;

Row.FirstCell := 0;
Row.LastCell := Cells.Count - 1;
Remaining := DINT_TO_LREAL(Cells.Count);
Constant0 := 0.0;
Constant1 := 0.0;
Constant2 := 0.0;
CASE Condition - 2 * (OCPJ_LAST_MODE + 1) OF
	0:
		Constant0 := 1.0;
		Sum := Cells.Acceleration;
	1:
		Constant1 := 1.0;
		Sum := Cells.Velocity + Remaining * Cells.Acceleration;
	2:
		Constant0 := 1.0 / 24.0;
		Constant2 := 0.5;
		Sum := Remaining * (Cells.Velocity + 0.5 * Remaining * Cells.Acceleration) - Cells.Distance;
END_CASE;
Remaining := Remaining + 0.5;
FOR Cell := 0 TO Row.LastCell DO
	Remaining := Remaining - 1.0;
	Weight := Constant0 + Remaining * (Constant1 + Remaining * Constant2);
	Row.Weight[Cell] := Weight;
	Sum := Sum + Weight * Cells.Jerk[Cell];
END_FOR;
OcpJEndRow := Sum;
END_FUNCTION
FUNCTION OcpJJerkRow : LREAL (* Internal: writes the jerk that is farthest beyond its share as a row; returns its excess, or 0 if there is none *)
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the limit *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Worst : LREAL; (* The largest excess so far *)
END_VAR
OcpJJerkRow := 0.0;
Worst := 1.0E-9;
FOR Cell := 0 TO Cells.Count - 1 DO
	IF ABS(Cells.Jerk[Cell]) - Cells.Share[Cell] > Worst THEN
		Worst := ABS(Cells.Jerk[Cell]) - Cells.Share[Cell];
		OcpJJerkRow := SEL(Cells.Jerk[Cell] < 0.0, Worst, -Worst);
		Row.FirstCell := Cell;
		Row.LastCell := Cell;
		Row.Weight[Cell] := 1.0;
	END_IF;
END_FOR;
END_FUNCTION
FUNCTION OcpJLimitRow : LREAL (* Internal: writes the limit on acceleration or velocity that a manoeuvre breaks most as a row; returns its excess, or 0 if it keeps all *)
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the limit *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Done : LREAL; (* The cells up to and with it *)
	Acceleration : LREAL; (* At its end *)
	Velocity : LREAL; (* Half a cell later at that acceleration. Between two such values, the real velocity stays. *)
	EndAcceleration : LREAL; (* After the last cell *)
	EndVelocity : LREAL; (* Like Velocity, after the last cell *)
	Share : LREAL; (* Of the limits that this cell has *)
	Own : LREAL; (* A value without what the shaped plan adds to it *)
	Excess : LREAL; (* Of the limit at hand *)
	Worst : LREAL; (* The largest squared change of the jerks that one limit asks for *)
	WorstExcess : LREAL; (* Of that limit *)
	WorstCell : DINT; (* Its cell *)
	Order : DINT; (* 1 if it bounds the acceleration, 2 the velocity, 3 the shaped plan's start *)
	Offset : LREAL; (* From EndVelocity to the shaped plan's velocity [cells] *)
	Weight : LREAL; (* Of the cell at hand *)
END_VAR
EndAcceleration := 0.0;
EndVelocity := 0.0;
Worst := 1.0E-9 * MIN(1.0, MIN(Cells.HighestAcceleration, Cells.HighestVelocity - Cells.LowestVelocity));
Worst := Worst * Worst / 1000.0;
WorstExcess := 0.0;

IF NOT Cells.IsLanding THEN
	EndAcceleration := Cells.Acceleration;
	EndVelocity := Cells.Velocity + 0.5 * Cells.Acceleration;
	FOR Cell := 0 TO Cells.Count - 1 DO
		EndAcceleration := EndAcceleration + Cells.Jerk[Cell];
		EndVelocity := EndVelocity + EndAcceleration;
	END_FOR;
END_IF;

Acceleration := Cells.Acceleration;
Velocity := Cells.Velocity + 0.5 * Cells.Acceleration;
FOR Cell := 0 TO Cells.Count - 1 DO
	Done := DINT_TO_LREAL(Cell + 1);
	Share := Cells.Share[Cell];
	Acceleration := Acceleration + Cells.Jerk[Cell];
	Velocity := Velocity + Acceleration;

	Own := Acceleration - (1.0 - Share) * EndAcceleration;
	IF ABS(Own) > Share * Cells.HighestAcceleration THEN
		Excess := Own - Share * SEL(Own < 0.0, Cells.HighestAcceleration, -Cells.HighestAcceleration);
		IF Excess * Excess > Worst * Done THEN
			Worst := Excess * Excess / Done;
			WorstExcess := Excess;
			WorstCell := Cell;
			Order := 1;
		END_IF;
	END_IF;
	Own := Velocity - (1.0 - Share) * (EndVelocity + EndAcceleration * Cells.Offset[Cell]);
	Excess := Own - LIMIT(Share * Cells.LowestVelocity, Own, Share * Cells.HighestVelocity);
	IF Excess <> 0.0 THEN
		IF 3.0 * Excess * Excess > Worst * Done * Done * Done THEN
			Worst := 3.0 * Excess * Excess / (Done * Done * Done);
			WorstExcess := Excess;
			WorstCell := Cell;
			Order := 2;
		END_IF;
	END_IF;
END_FOR;

(* The shaped plan must start within the velocity limit, and stay there while it ramps its acceleration to zero. *)
IF NOT Cells.IsLanding AND WorstExcess = 0.0 THEN
	Offset := -0.5 - Cells.Lead;
	Own := EndVelocity + EndAcceleration * Offset;
	IF Own * EndAcceleration > 0.0 OR EndAcceleration * EndAcceleration > 4.0 * ABS(Own) THEN
		Offset := Offset + 0.5 * ABS(EndAcceleration);
		Own := EndVelocity + EndAcceleration * Offset;
	END_IF;
	IF ABS(Own) > Cells.HighestVelocity * (1.0 + 1.0E-8) THEN
		WorstExcess := Own - SEL(Own < 0.0, Cells.HighestVelocity, -Cells.HighestVelocity) * (1.0 - 0.01 * MIN(1.0, ABS(EndAcceleration) / Cells.HighestAcceleration));
		WorstCell := Cells.Count - 1;
		Order := 3;
	END_IF;
END_IF;

OcpJLimitRow := WorstExcess;
IF WorstExcess = 0.0 THEN
	RETURN;
END_IF;
Share := Cells.Share[WorstCell];
Row.FirstCell := 0;
Row.LastCell := SEL(Share = 1.0, Cells.Count - 1, WorstCell);
Cell := Row.FirstCell;
WHILE Cell <= Row.LastCell DO
	CASE Order OF
		1: Weight := SEL(Cell <= WorstCell, 0.0, 1.0) - (1.0 - Share);
		2: Weight := DINT_TO_LREAL(MAX(0, WorstCell + 1 - Cell)) - (1.0 - Share) * (DINT_TO_LREAL(Cells.Count - Cell) + Cells.Offset[WorstCell]);
		3: Weight := DINT_TO_LREAL(Cells.Count - Cell) + Offset;
	END_CASE;
	Row.Weight[Cell] := Weight;
	Cell := Cell + 1;
END_WHILE;
END_FUNCTION
