FUNCTION_BLOCK OcpJReshape (* Internal: plans a shaped motion anew from this cycle on, as a drive's filter does *)
VAR_INPUT
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	Goal : OcpJGoalType; (* The new one *)
	StaysInReach : BOOL; (* The axis must not pass the end of a move from rest *)
END_VAR
VAR_OUTPUT
	HasChanged : BOOL; (* FALSE if the new plan would leave the travel, or has no room yet *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one: shaped, or in its cruise *)
END_VAR
VAR
	Now : LREAL; (* The time of the last setpoint in the old plan [s] *)
	Index : DINT; (* Of a piece of the old plan *)
	Newest : DINT; (* The piece in which Now lies *)
	Past : DINT; (* How many pieces the shaper's delayed copies still need *)
	Present : OcpJPieceType; (* The old plan's state at Now *)
	Piece : OcpJPieceType; (* The piece at hand *)
	Travelled : LREAL; (* Where the old plan is at Now [{{ unit }}] *)
	Plan : OcpJPlanType; (* The new plan, counted from Now and from Travelled *)
	Reach : OcpJReachType; (* Of its new pieces *)
	Calm : OcpJFrameType; (* All zero *)
END_VAR
HasChanged := FALSE;
Now := Motion.Cycle * OCPJ_CYCLE_TIME;
Newest := OcpJPieceAt(Now, Motion.Plan);
Index := Newest;
IF Motion.IsShaped THEN
	Index := OcpJPieceAt(Now - Motion.Delay, Motion.Plan);
END_IF;
Past := Newest - Index + 1;

(* A move leaves room for a halt after it. *)
IF Past + SEL(Goal.IsHalt, 14, 5) > OCPJ_LAST_PLAN_PIECE THEN
	RETURN;
END_IF;

Present := Motion.Plan.Piece[Newest];
Piece := Motion.Plan.Piece[Index];
IF NOT Motion.IsShaped THEN
	(* The shaper makes a cruise lag, so the plan must be ahead of the setpoints. *)
	Present.Velocity := Motion.Plan.Scale * Present.Velocity;
	Present.Position := Motion.Plan.Scale * Present.Position + Present.Velocity * (1.0 - OCPJ_SHAPER_LEAD) * Motion.Delay;
	Piece := Present;
END_IF;
Present.StartTime := OcpJAdvance(Now - Present.StartTime, Present);
Travelled := Present.Position;
Present.StartTime := 0.0;
Present.Position := 0.0;

Piece.StartTime := OcpJAdvance(Now - Motion.Delay - Piece.StartTime, Piece);
Plan.Count := 0;
WHILE Plan.Count < Past DO
	Piece.StartTime := Piece.StartTime - Now;
	Piece.Position := Piece.Position - Travelled;
	Plan.Piece[Plan.Count] := Piece;
	Plan.Count := Plan.Count + 1;
	Piece := Motion.Plan.Piece[Index + Plan.Count];
END_WHILE;

(* The setpoints are an average of the plan's copies, so they keep every limit that the plan keeps. *)
IF OcpJFastest(Motion.Plan.StartPosition + Travelled, Present, Goal, OCPJ_EXACT_STEPS, Plan) THEN
	HasChanged := OcpJIsAllowed(Past, Position, OCPJ_NEVER, OCPJ_NEVER, Plan, Reach);
END_IF;
IF StaysInReach AND NOT Motion.IsShaped THEN
	HasChanged := HasChanged AND Reach.Lowest >= Motion.Reach.Lowest AND Reach.Highest <= Motion.Reach.Highest
		AND (NOT Goal.IsHalt OR Plan.Duration + Motion.Delay < Motion.Plan.Duration - Now);
END_IF;
IF HasChanged THEN
	IF NOT Motion.IsShaped THEN
		Motion.Frame := Calm;
	END_IF;
	Motion.Frame.Moment := Motion.Frame.Moment - Now;
	Motion.Plan := Plan;
	Motion.Reach := Reach;
	Motion.LastCycle := OcpJShape(Motion);
END_IF;
END_FUNCTION_BLOCK
