{% include "blocks/change/predictor.st" %}
{% include "blocks/change/cells.st" %}
{% include "blocks/change/cell_solver.st" %}
{% include "blocks/change/join_cells.st" %}
VAR CONSTANT
	OCPJ_LONGEST_LANDING : LREAL := 7.0; (* With more, its cells would be too coarse [the shaper's delay] *)
	OCPJ_MOST_SENSITIVITY : LREAL := 1.35; (* To a wrong frequency, as a multiple of the shaper's worst *)
	OCPJ_STAGE_PREDICT : DINT := 0; (* The stages of a proposal *)
	OCPJ_STAGE_OUTLINE : DINT := 1; (* The fastest plan, as a guide *)
	OCPJ_STAGE_LAY : DINT := 2; (* The cells *)
	OCPJ_STAGE_SOLVE : DINT := 3; (* Their jerks *)
	OCPJ_STAGE_SEQUEL : DINT := 4; (* The shaped plan after a bridge *)
	OCPJ_STAGE_JOIN : DINT := 5; (* The pieces *)
	OCPJ_STAGE_CHECK : DINT := 6; (* The exact check *)
	OCPJ_STAGE_PASSED : DINT := 7; (* The proposal may run *)
	OCPJ_STAGE_FAILED : DINT := 8; (* It may not *)
END_VAR
TYPE
	OcpJRequestType : STRUCT (* Internal: what a proposal is to try *)
		Goal : OcpJGoalType; (* Where to *)
		StartCycle : LREAL; (* The last setpoint of the running motion *)
		MostCycles : LREAL; (* From there to the arrival *)
		IsImproving : BOOL; (* The running motion serves the goal already, and this one only tries to arrive sooner *)
		StaysInReach : BOOL; (* It may go no farther than the running motion *)
		MayLand : BOOL; (* It may go straight to rest *)
		Allowance : LREAL; (* How much longer than the fastest plan that may take [the shaper's delay] *)
		MayBridge : BOOL; (* It may lead into a shaped plan *)
		LeadingCells : DINT; (* Of that bridge, before it fades *)
		FadingCells : DINT; (* While it fades *)
		LeavesRoom : BOOL; (* After that bridge, there must be room to brake for the target *)
		Following : LREAL; (* From 0 to 1: how much the bridge follows the fastest plan *)
		BridgeVelocity : LREAL; (* Its limit, where that of Goal is below the running one [{{ unit }}/s] *)
		BridgeAcceleration : LREAL; (* Likewise [{{ unit }}/s^2] *)
	END_STRUCT;
END_TYPE
FUNCTION_BLOCK OcpJProposal (* Internal: works out one way from the running motion to a goal that leaves the frame at rest, over several calls *)
VAR_INPUT
	Restart : BOOL; (* Request is new *)
	Request : OcpJRequestType; (* What to try *)
	Budget : DINT; (* The work that this call may do *)
END_VAR
VAR_OUTPUT
	Stage : DINT; (* One of the OCPJ_STAGE constants *)
	Motion : OcpJMotionType; (* From Request.StartCycle on: a landing, which goes straight to rest, or a bridge *)
	HandoverCycle : LREAL; (* The last setpoint of a bridge, or 0 for a landing *)
	Sequel : OcpJMotionType; (* The shaped motion after that setpoint *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* Keeps its plan *)
END_VAR
VAR
	Unspent : DINT; (* Of Budget *)
	Work : DINT; (* Of the stage at hand, unless it can be spread *)
	Entered : DINT; (* The stage that has last been worked on *)
	IsNew : BOOL; (* The stage at hand has not been worked on yet *)
	Fits : BOOL; (* It has not failed *)
	IsFinished : BOOL; (* It is over *)
	Origin : LREAL; (* The position at Request.StartCycle [{{ unit }}] *)
	Start : OcpJPieceType; (* The state there, at time and position 0 *)
	Speed : LREAL; (* The highest that cannot be avoided from there [{{ unit }}/s] *)
	IsWithinGoal : BOOL; (* That and the acceleration keep the goal's limits *)
	VelocityLimit : LREAL; (* Of the manoeuvre [{{ unit }}/s] *)
	AccelerationLimit : LREAL; (* Of the manoeuvre [{{ unit }}/s^2] *)
	Duration : LREAL; (* Of its pieces [s] *)
	VelocityUnit : LREAL; (* Of the cells [{{ unit }}/s] *)
	Side : LREAL; (* 1 or -1: where the target lies *)
	Slowest : LREAL; (* The fastest plan's lowest velocity towards it [{{ unit }}/s] *)
	Index : DINT; (* Of a piece *)
	State : OcpJPieceType; (* At the start of the shaped plan, or at the end of a landing *)
	Slack : LREAL; (* What rounding may add to the reach [{{ unit }}] *)
	Cells : OcpJCellsType; (* The manoeuvre *)
	Predictor : OcpJPredictor; (* Finds its start *)
	Layer : OcpJLayCells; (* Guesses it *)
	Solver : OcpJCellSolver; (* Solves it *)
	Joiner : OcpJJoinCells; (* Turns it into pieces *)
END_VAR
IF Restart THEN
	Stage := OCPJ_STAGE_PREDICT;
	Entered := -1;
END_IF;
Unspent := Budget;

WHILE Stage < OCPJ_STAGE_PASSED DO
	Work := 40;
	IF Stage = OCPJ_STAGE_OUTLINE THEN
		Work := SEL(Request.Goal.IsHalt, 1500, 450);
	ELSIF Stage = OCPJ_STAGE_SEQUEL AND NOT Cells.IsLanding THEN
		Work := SEL(Request.Goal.IsHalt, 2400, 450) + 18 * Cells.Count;
	ELSIF Stage = OCPJ_STAGE_LAY THEN
		Work := 200 + 150 * (OCPJ_LAST_MODE + 1) + 50 * Cells.Count + 20 * OCPJ_LAST_TAP;
	ELSIF Stage = OCPJ_STAGE_CHECK THEN
		Work := 500 + 45 * (Motion.Plan.Count + Sequel.Plan.Count);
	END_IF;
	IF Work > Unspent THEN
		RETURN;
	END_IF;
	Unspent := Unspent - Work;
	IsNew := Stage <> Entered;
	Entered := Stage;
	Fits := TRUE;
	IsFinished := TRUE;

	IF Stage = OCPJ_STAGE_PREDICT THEN
		Predictor(Restart := IsNew, Cycle := Request.StartCycle, Motion := Running, Budget := Unspent);
		IsFinished := Predictor.IsReady;

	ELSIF Stage = OCPJ_STAGE_OUTLINE THEN
		Origin := Running.Plan.StartPosition + Predictor.State.Position;
		Start.Velocity := Predictor.State.Velocity;
		Start.Acceleration := Predictor.State.Acceleration;
		Speed := MAX(ABS(Start.Velocity), ABS(Start.Velocity + 0.5 * Start.Acceleration * ABS(Start.Acceleration) / OCPJ_MAX_JERK));
		Sequel.Plan.Count := 0;
		Fits := OcpJFastest(Origin, Start, Request.Goal, 2, Sequel.Plan);

		Duration := MIN(OcpJCycles(Sequel.Plan.Duration + Request.Allowance * Running.Delay), Request.MostCycles) * OCPJ_CYCLE_TIME;
		IsWithinGoal := Speed <= Request.Goal.Velocity * OCPJ_LIMIT_SLACK AND ABS(Start.Acceleration) <= Request.Goal.Acceleration * OCPJ_LIMIT_SLACK;
		Cells.IsLanding := Request.MayLand AND IsWithinGoal AND Duration <= OCPJ_LONGEST_LANDING * Running.Delay;
		IF Cells.IsLanding THEN
			Cells.Count := OCPJ_LANDING_CELLS;
			Cells.CellTime := Duration / DINT_TO_LREAL(Cells.Count);
			Duration := DINT_TO_LREAL(Cells.Count) * Cells.CellTime;
			Cells.Conditions := 2 * OCPJ_LAST_MODE + SEL(Request.Goal.IsHalt, 5, 4);
			VelocityLimit := Request.Goal.Velocity;
			AccelerationLimit := Request.Goal.Acceleration;
		ELSE
			Cells.Count := Request.LeadingCells + Request.FadingCells;
			Cells.CellTime := Running.Delay / DINT_TO_LREAL(Request.FadingCells);
			Cells.Conditions := 2 * OCPJ_LAST_MODE + 2;
			VelocityLimit := MIN(MAX(Request.BridgeVelocity, Speed), OCPJ_MAX_VELOCITY);
			AccelerationLimit := MIN(MAX(Request.BridgeAcceleration, ABS(Start.Acceleration)), OCPJ_MAX_ACCELERATION);
		END_IF;

		(* The outline may miss the target a little. No time may be gained from a limit that has been lowered. *)
		Fits := (Cells.IsLanding OR Request.MayBridge) AND Duration > Sequel.Plan.Duration AND (IsWithinGoal OR NOT Request.IsImproving);

	ELSIF Stage = OCPJ_STAGE_LAY THEN
		VelocityUnit := OCPJ_MAX_JERK * Cells.CellTime * Cells.CellTime;
		Cells.Frame := Predictor.Frame;
		Cells.Acceleration := Start.Acceleration * Cells.CellTime / VelocityUnit;
		Cells.Velocity := Start.Velocity / VelocityUnit;
		Cells.Distance := (Sequel.Plan.EndPosition - Origin) / (VelocityUnit * Cells.CellTime);
		Cells.HighestAcceleration := AccelerationLimit * Cells.CellTime / VelocityUnit;
		Cells.HighestVelocity := VelocityLimit / VelocityUnit;
		Cells.LowestVelocity := -Cells.HighestVelocity;

		(* The fastest plan brakes last against the way in which it arrives. *)
		Cells.Braking := Request.Goal.Acceleration;
		Cells.Side := 0.0;
		IF Request.LeavesRoom AND Sequel.Plan.Count > 0 AND NOT Cells.IsLanding THEN
			Cells.Side := SEL(Sequel.Plan.Piece[MAX(0, Sequel.Plan.Count - 1)].Jerk < 0.0, 1.0, -1.0);
		END_IF;

		(* A landing runs backwards only if the fastest plan does. *)
		IF Cells.IsLanding THEN
			Side := SEL(Cells.Distance < 0.0, 1.0, -1.0);
			Slowest := 0.0;
			Index := 0;
			WHILE Index < Sequel.Plan.Count DO
				Slowest := MIN(Slowest, Side * Sequel.Plan.Piece[Index].Velocity);
				Index := Index + 1;
			END_WHILE;
			IF Slowest >= -OCPJ_REST_VELOCITY THEN
				Cells.LowestVelocity := MIN(0.0, Side * Cells.HighestVelocity);
				Cells.HighestVelocity := MAX(0.0, Side * Cells.HighestVelocity);
			END_IF;
		END_IF;
		Layer(FadingCells := SEL(Cells.IsLanding, Request.FadingCells, 0), Delay := Running.Delay,
			Sensitivity := SEL(Cells.IsLanding OR Request.IsImproving, OCPJ_NEVER, OCPJ_MOST_SENSITIVITY),
			Following := SEL(Cells.IsLanding, Request.Following, 0.0), Fastest := Sequel.Plan, Cells := Cells);

	ELSIF Stage = OCPJ_STAGE_SOLVE THEN
		Solver(Restart := IsNew, Cells := Cells, Budget := Unspent);
		Fits := NOT Solver.HasFailed;
		IsFinished := Solver.IsSolved;

	ELSIF Stage = OCPJ_STAGE_SEQUEL THEN
		HandoverCycle := 0.0;
		IF NOT Cells.IsLanding THEN
			HandoverCycle := OcpJCycles(DINT_TO_LREAL(Cells.Count) * Cells.CellTime + 2.0 * OCPJ_END_TOLERANCE);
			Duration := (HandoverCycle + 0.01) * OCPJ_CYCLE_TIME;
			State := Start;
			State.Position := OcpJShapedStart(Cells, State);
			State.StartTime := DINT_TO_LREAL(Request.LeadingCells) * Cells.CellTime - HandoverCycle * OCPJ_CYCLE_TIME;
			Sequel.Plan.Piece[0] := State;
			Sequel.Plan.Count := 1;
			Fits := OcpJFastest(Origin, State, Request.Goal, OCPJ_EXACT_STEPS, Sequel.Plan);
			Sequel.Delay := Running.Delay;
			Sequel.LastCycle := OcpJShape(Sequel);
			Fits := Fits AND HandoverCycle + Sequel.LastCycle <= Request.MostCycles;
		END_IF;

	ELSIF Stage = OCPJ_STAGE_JOIN THEN
		IF IsNew THEN
			Motion.Plan.Count := 0;
			Motion.Plan.Piece[0] := Start;
		END_IF;
		Joiner(Restart := IsNew, Duration := Duration, Handover := HandoverCycle * OCPJ_CYCLE_TIME,
			Cells := Cells, Sequel := Sequel, Plan := Motion.Plan, Budget := Unspent);
		Fits := Joiner.HasRoom;
		IsFinished := Joiner.IsReady;

	ELSE
		Motion.Plan.StartPosition := Origin;
		Motion.Plan.EndPosition := Sequel.Plan.EndPosition;
		Motion.Plan.Scale := 1.0;
		Motion.Delay := Running.Delay;
		Motion.Frame := Predictor.Frame;
		Fits := OcpJIsAllowed(0, Origin, VelocityLimit, AccelerationLimit, Motion.Plan, Motion.Reach);
		IF Cells.IsLanding THEN
			State := Motion.Plan.Piece[Motion.Plan.Count];
			IF Request.Goal.IsHalt THEN
				Motion.Plan.EndPosition := Origin + State.Position;
			END_IF;
			Motion.LastCycle := OcpJCycles(Duration);
			Fits := Fits AND ABS(State.Velocity) <= OCPJ_REST_VELOCITY AND ABS(State.Acceleration) <= OCPJ_REST_ACCELERATION
				AND ABS(Motion.Plan.EndPosition - Origin - State.Position) <= OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * ABS(Origin);
		ELSE
			Motion.LastCycle := HandoverCycle + Sequel.LastCycle;
			Fits := OcpJIsAllowed(1, Origin, VelocityLimit, AccelerationLimit, Sequel.Plan, Sequel.Reach) AND Fits;
			Motion.Reach.Lowest := MIN(Motion.Reach.Lowest, Sequel.Reach.Lowest);
			Motion.Reach.Highest := MAX(Motion.Reach.Highest, Sequel.Reach.Highest);
		END_IF;
		IF Request.StaysInReach THEN
			Slack := OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * ABS(Origin);
			Fits := Fits AND Motion.Reach.Lowest + Slack >= MIN(Running.Reach.Lowest, Origin)
				AND Motion.Reach.Highest - Slack <= MAX(Running.Reach.Highest, Origin);
		END_IF;
	END_IF;

	IF NOT Fits THEN
		Stage := OCPJ_STAGE_FAILED;
	ELSIF IsFinished THEN
		Stage := Stage + 1;
	ELSE
		RETURN;
	END_IF;
END_WHILE;
END_FUNCTION_BLOCK
