FUNCTION OcpJOvershootRow : LREAL (* Internal: if it is too late to brake for the target after a bridge, writes that as a row and returns its excess; else returns 0 *)
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the limit on the place of rest *)
END_VAR
VAR
	Start : OcpJPieceType; (* Of the shaped plan *)
	Brake : OcpJRampsType; (* From there to rest *)
	Overshoot : LREAL; (* Of that braking *)
	PerVelocity : LREAL; (* How far the place of rest moves with the velocity of Start *)
	PerAcceleration : LREAL; (* The same for its acceleration *)
	Cell : DINT; (* The cell at hand *)
	Remaining : LREAL; (* From its middle to the end of the bridge *)
	Unit : LREAL; (* Of the cells' acceleration [{{ unit }}/s^2] *)
END_VAR
OcpJOvershootRow := 0.0;
Unit := OCPJ_MAX_JERK * Cells.CellTime;
Start.Position := OcpJShapedStart(Cells, Start);
Overshoot := Start.Position + OcpJRamps(Start.Velocity, Start.Acceleration, 0.0, Cells.Braking, Brake);
Overshoot := Overshoot / (Unit * Cells.CellTime * Cells.CellTime) - Cells.Distance;
IF Cells.Side * Overshoot <= 0.0 THEN
	RETURN;
END_IF;

(* Falling short costs little time, and coming back costs much. So aim a little short. *)
OcpJOvershootRow := 1.1 * Overshoot;
PerVelocity := (Brake.Span[0] + Brake.Span[1] + 0.5 * Brake.Span[2]) / Cells.CellTime;
PerAcceleration := -(Start.Velocity / Cells.CellTime + Start.Acceleration * PerVelocity) / (Brake.Jerk[0] * Cells.CellTime);
PerAcceleration := PerAcceleration + 1.0 / 24.0 - 0.5 * Cells.LeadSquare;
Remaining := DINT_TO_LREAL(Cells.Count) + 0.5;
Row.FirstCell := 0;
Row.LastCell := Cells.Count - 1;
FOR Cell := 0 TO Row.LastCell DO
	Remaining := Remaining - 1.0;
	Row.Weight[Cell] := 0.5 * Remaining * Remaining + (PerVelocity - Cells.Lead) * (Remaining - Cells.Lead) + PerAcceleration;
END_FOR;
END_FUNCTION
