FUNCTION_BLOCK OcpJCellSetup (* Internal: states a landing or a bridge as cells, with their start, their end and their limits *)
VAR_INPUT
	Request : OcpJRequestType; (* What to try *)
	Origin : LREAL; (* The position at Request.StartCycle [{{ unit }}] *)
	Start : OcpJPieceType; (* The state there, at time and position 0 *)
	FastestTime : LREAL; (* From there to the goal, with no regard for the frame [s] *)
END_VAR
VAR_OUTPUT
	Cycles : LREAL; (* How long the cells last *)
	Fits : BOOL; (* The request leaves room for them *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* Not changed *)
	Cells : OcpJCellsType; (* All zero but its Frame; gets all but its Turn, its jerks and what they leave *)
END_VAR
VAR
	Room : OcpJCourseType; (* What the rules allow *)
	Brake : OcpJRampsType; (* From Start to rest *)
	Coasting : LREAL; (* The velocity that the acceleration leaves as it ramps to zero [{{ unit }}/s] *)
	Shortfall : LREAL; (* By how much a cautious stop would fall short of the target [{{ unit }}] *)
	Farthest : LREAL; (* Beyond what the cells can reach [{{ unit }}] *)
	Peak : LREAL; (* The highest acceleration with which they can end [{{ unit }}/s^2] *)
	Share : LREAL; (* The highest jerk that the limits leave a cell [OCPJ_MAX_JERK] *)
	Unit : LREAL; (* Of the sum at hand, in the blocks' units *)
	Sum : DINT; (* Its index *)
	Low : ARRAY[0..3] OF LREAL; (* Its lower limit, in the blocks' units *)
	High : ARRAY[0..3] OF LREAL; (* Its upper limit *)
	Rules : OcpJRoom; (* Finds Room *)
END_VAR
Rules(Moment := Request.StartCycle * OCPJ_CYCLE_TIME, Position := Origin, Goal := Request.Goal, Running := Running);
Room := Rules.Room;
Coasting := Start.Velocity + 0.5 * Start.Acceleration * ABS(Start.Acceleration) / OCPJ_MAX_JERK;
Cells.Conditions := 2 * OCPJ_LAST_MODE + 2;
IF Request.Way = OCPJ_WAY_LANDING THEN
	(* It runs to the end, so it must keep the goal's own limits. *)
	Cycles := MIN(OcpJCycles(FastestTime + Request.Allowance), Request.MostCycles);
	Cells.Conditions := Cells.Conditions + SEL(Request.Goal.IsHalt, 3, 2);
	Room.TopVelocity := Request.Goal.Velocity;
	Room.TopAcceleration := Request.Goal.Acceleration;
	Fits := Cycles * OCPJ_CYCLE_TIME <= OCPJ_LONGEST_LANDING * Running.Delay
		AND MAX(ABS(Start.Velocity), ABS(Coasting)) <= Room.TopVelocity * OCPJ_LIMIT_SLACK
		AND ABS(Start.Acceleration) <= Room.TopAcceleration * OCPJ_LIMIT_SLACK;
ELSE
	Cycles := OcpJCycles(Request.Allowance);
	Fits := Cycles * OCPJ_CYCLE_TIME + Running.Delay <= Request.MostCycles * OCPJ_CYCLE_TIME;
END_IF;
Cells.Ringing := Request.Ringing;
IF Request.MostRinging < OCPJ_NEVER THEN
	Cells.Ringing := Cells.Ringing - OcpJEarlier(Cycles * OCPJ_CYCLE_TIME, Running.Delay, Cells.Frame);
END_IF;
Fits := Fits AND Cells.Ringing > 0.0 AND Cycles >= 1.0 AND FastestTime < Request.MostCycles * OCPJ_CYCLE_TIME;
IF NOT Fits THEN
	RETURN;
END_IF;

(* The rules may allow a turn that the goal does not need. No one would expect it. *)
Shortfall := 0.0;
IF NOT Request.Goal.IsHalt THEN
	Shortfall := Request.Goal.Target - Origin - OCPJ_CAUTION * Running.Delay * Start.Velocity
		- OcpJRamps(Start.Velocity, Start.Acceleration, 0.0, Request.Goal.Acceleration, Brake);
END_IF;
High[0] := OCPJ_MAX_JERK;
Low[0] := -High[0];
High[1] := Room.TopAcceleration;
Low[1] := -High[1];
High[2] := SEL(Room.RisesUntil > 0.0 AND (MAX(Start.Velocity, Coasting) > 0.0 OR Shortfall > 0.0), 0.0, Room.TopVelocity);
Low[2] := SEL(Room.FallsUntil > 0.0 AND (MIN(Start.Velocity, Coasting) < 0.0 OR Shortfall < 0.0), 0.0, -Room.TopVelocity);
(* A far end of the range would cost digits. *)
Farthest := 2.0 * Room.TopVelocity * Cycles * OCPJ_CYCLE_TIME;
High[3] := MIN(Room.Highest - Origin, Farthest);
Low[3] := MAX(Room.Lowest - Origin, -Farthest);

Cells.CellTime := Cycles * OCPJ_CYCLE_TIME / DINT_TO_LREAL(OCPJ_LAST_CELL + 1);
Cells.Start[1] := Start.Acceleration;
Cells.Start[2] := Start.Velocity + 0.5 * Start.Acceleration * Cells.CellTime;
Cells.Start[3] := Cells.CellTime * (Start.Velocity + Start.Acceleration * Cells.CellTime / 3.0);
Cells.Wanted[3] := Request.Goal.Target - Origin;
Unit := OCPJ_MAX_JERK;
FOR Sum := 0 TO 3 DO
	Cells.Start[Sum] := Cells.Start[Sum] / Unit;
	Cells.Wanted[Sum] := Cells.Wanted[Sum] / Unit;
	Cells.Middle[Sum] := 0.5 * (High[Sum] + Low[Sum]) / Unit;
	Cells.Half[Sum] := 0.5 * (High[Sum] - Low[Sum]) / Unit;
	Unit := Unit * Cells.CellTime;
END_FOR;

(* The last control point lies half a cell after the end. *)
Cells.Behind := (OCPJ_MEAN_DELAY - 1.0) * Running.Delay / Cells.CellTime - 0.5;
Peak := MIN(Room.TopAcceleration, ABS(Start.Acceleration) + OCPJ_MAX_JERK * Cycles * OCPJ_CYCLE_TIME);
Cells.Ahead := (OCPJ_MEAN_DELAY * Running.Delay + 0.5 * Peak / OCPJ_MAX_JERK) / Cells.CellTime - 0.5;
Share := MIN(Cells.Half[0], 2.0 * Cells.Half[1]) * OCPJ_LIMIT_SLACK;
Cells.Reach := DINT_TO_LREAL(OCPJ_LAST_CELL + 1) * Share * Share;
END_FUNCTION_BLOCK
