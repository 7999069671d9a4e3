{% include "blocks/change/history.st" %}
{%- if follows %}
{% include "blocks/change/follow.st" %}
{%- endif %}
{%- if replans %}
{% include "blocks/change/echo.st" %}
{% include "blocks/change/predictor.st" %}
{% include "blocks/change/cells.st" %}
{% include "blocks/change/cell_setup.st" %}
{% include "blocks/change/cell_solver.st" %}
{% include "blocks/change/join_cells.st" %}
{%- endif %}
VAR CONSTANT
	OCPJ_HALT_PIECES : DINT := 5; (* The room that a halt needs in a plan: three pieces, the end state and one after it *)
	OCPJ_MOVE_PIECES : DINT := 9; (* What a move needs more: seven pieces, and two for a halt that cuts it *)
END_VAR
FUNCTION_BLOCK OcpJProposal (* Internal: works out one way from the running motion to a goal, over several calls if need be *)
VAR_INPUT
	Restart : BOOL; (* Request is new *)
	Request : OcpJRequestType; (* What to try *)
END_VAR
VAR_OUTPUT
	Stage : DINT; (* One of the OCPJ_STAGE constants *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* Keeps its plan *)
	Motion : OcpJMotionType; (* Gets the motion from Request.StartCycle on *)
	Frame : OcpJFrameType; (* Is followed, and in the end holds what that motion leaves *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Entered : DINT; (* The stage that has last been worked on *)
	IsNew : BOOL; (* The stage at hand has not been worked on yet *)
	Fits : BOOL; (* It has not failed *)
	Ignored : BOOL; (* A result that does not count *)
	Moment : LREAL; (* Request.StartCycle in the running plan [s] *)
	Start : OcpJPieceType; (* The state from which the part at hand starts *)
	Calm : OcpJFrameType; (* All zero *)
	NoCourse : OcpJCourseType; (* Of no plan *)
	LastStage : DINT; (* The one after the surveys *)
	Pieces : DINT; (* Of the plan's past *)
	Fastest : OcpJFastest; (* Plans the way to the goal *)
	Survey : OcpJSurvey; (* Finds the course *)
{%- if follows %}
	Follower : OcpJFollower; (* Follows the frame *)
	SumUp : OcpJSumUp; (* Finds its worst ringing *)
{%- endif %}
{%- if replans %}
	Echo : OcpJEcho; (* Halts just after the start *)
	Aim : OcpJGoalType; (* Of the guide *)
	Cells : OcpJCellsType; (* A landing or a bridge *)
	NoCells : OcpJCellsType; (* All zero *)
	Predictor : OcpJPredictor; (* Finds the start of the cells *)
	Setup : OcpJCellSetup; (* States them *)
	Probe : DINT; (* Index into OcpJFrameType *)
	Follow : OcpJFollow; (* Through one cell *)
	Solver : OcpJCellSolver; (* Solves them *)
{%- endif %}
END_VAR
IF Restart THEN
	Stage := Request.FirstStage;
	Entered := OCPJ_STAGE_FAILED;
	Moment := Request.StartCycle * OCPJ_CYCLE_TIME;
	Frame := Calm;
	LastStage := OCPJ_STAGE_READY;
{%- if follows %}
	IF Request.FirstStage = OCPJ_STAGE_FOLLOW THEN
		Frame := Running.Frame;
		LastStage := SEL(Request.MostRinging < OCPJ_NEVER, LastStage, OCPJ_STAGE_RINGING);
	END_IF;
{%- endif %}

	(* In a cruise the frame is at rest whatever its frequency is. *)
	Motion.Omega := SEL(Request.Cruise > 0, Running.Omega, Request.Goal.Omega);
	Motion.Delay := OCPJ_SHAPER_ANGLE / Motion.Omega;
	Motion.Cycle := 0.0;
	Motion.IsFromRest := FALSE;
	Motion.ShapedCycle := OCPJ_NEVER;
	Motion.Plan.Scale := 1.0;
	Motion.Plan.Cruise := 0;
	NoCourse.Lowest := OCPJ_NEVER;
	NoCourse.Highest := -OCPJ_NEVER;
	Motion.Course := NoCourse;
END_IF;

(* Each stage waits for a cycle that can pay the most that it may cost. A stage that can be spread pays for its own steps, and
   work that was not needed is given back. No cycle can pay for the stages READY and FAILED, so they end the loop. *)
WHILE Budget >= OCPJ_STAGE_WORK[Stage] DO
	Budget := Budget - OCPJ_STAGE_WORK[Stage];
	IsNew := Stage <> Entered;
	Entered := Stage;
	Fits := TRUE;

	IF Stage = OCPJ_STAGE_PAST THEN
		Motion.ShapedCycle := 0.0;
		Motion.FirstShaped := 0;
		Motion.Frame := Frame;
		IF Request.Cruise = 0 THEN
			Pieces := OcpJKeepPast(Moment, Running, Motion.Plan);
			Budget := Budget + (OCPJ_SHAPED_PIECES - Pieces) * OCPJ_WORK_KEEP_PIECE;
			Fits := Pieces + OCPJ_HALT_PIECES + SEL(Request.Goal.IsHalt, OCPJ_MOVE_PIECES, 0) <= OCPJ_SHAPED_PIECES;
		ELSE
			(* The setpoints of a shaped cruise lag behind its plan. *)
			Fits := Moment <= Running.Plan.Piece[Request.Cruise + 1].StartTime;
			Start := Running.Plan.Piece[Request.Cruise];
			Start.StartTime := Start.StartTime + SEL(Request.Cruise >= Running.FirstShaped, 0.0, OCPJ_MEAN_DELAY * Running.Delay);
			Motion.Plan.StartPosition := Running.Plan.StartPosition + Running.Plan.Scale * (Start.Position + (Moment - Start.StartTime) * Start.Velocity);
			Start.Velocity := Running.Plan.Scale * Start.Velocity;
			Start.Position := 0.0;
			Start.StartTime := 0.0;
			Motion.FirstShaped := OcpJInventPast(Start, Motion.Delay, 0, Motion.Plan);
			Budget := Budget + OCPJ_SHAPED_PIECES * OCPJ_WORK_KEEP_PIECE;
		END_IF;
		Stage := OCPJ_STAGE_PLAN;

	ELSIF Stage = OCPJ_STAGE_PLAN THEN
		Start := Motion.Plan.Piece[Motion.Plan.Count];
		Fastest(Restart := IsNew, Origin := Motion.Plan.StartPosition, Start := Start, Goal := Request.Goal,
			MostSteps := OCPJ_EXACT_STEPS, Plan := Motion.Plan, Budget := Budget);
		IF Fastest.IsReady THEN
			Fits := Fastest.Fits;
			Motion.LastCycle := OcpJShape(Motion);
			Stage := OCPJ_STAGE_SURVEY_PLAN;
		END_IF;

	ELSIF Stage = OCPJ_STAGE_SURVEY_PLAN THEN
		(* The setpoints are an average of the plan's copies, so they keep every limit that the plan keeps. *)
		Survey(Restart := IsNew, FirstPiece := Motion.FirstShaped, EndPiece := Motion.Plan.Count, Lag := Motion.Delay,
			Plan := Motion.Plan, Course := Motion.Course, Budget := Budget);
		IF Survey.IsReady THEN
			Ignored := OcpJCoverPast(Start, Motion);
			Stage := {% if replans %}SEL(Motion.FirstShaped = 0, OCPJ_STAGE_SURVEY_REST, LastStage){% else %}LastStage{% endif %};
		END_IF;
{%- if follows %}

	ELSIF Stage = OCPJ_STAGE_FOLLOW THEN
		Follower(Restart := IsNew, Moment := Moment, Motion := Running, Frame := Frame, Budget := Budget);
		IF Follower.IsReady THEN
			Frame.EarlierMoment := Frame.EarlierMoment - Moment;
			Frame.Moment := 0.0;
			Stage := {% if replans %}SEL(Request.Way = OCPJ_WAY_SHAPED, OCPJ_STAGE_PREDICT, OCPJ_STAGE_PAST){% else %}OCPJ_STAGE_PAST{% endif %};
		END_IF;

	ELSIF Stage = OCPJ_STAGE_RINGING THEN
		Follower(Restart := IsNew, Moment := OCPJ_NEVER, Motion := Motion, Frame := Frame, Budget := Budget);
		Stage := SEL(Follower.IsReady, Stage, OCPJ_STAGE_SUM_UP);

	ELSIF Stage = OCPJ_STAGE_SUM_UP THEN
		SumUp(Delay := Motion.Delay, Frame := Frame);
		Stage := OCPJ_STAGE_READY;
{%- endif %}
{%- if replans %}
{% include "blocks/change/solver_stages.st" %}
{%- endif %}
	END_IF;

	IF NOT Fits THEN
		Stage := OCPJ_STAGE_FAILED;
	ELSIF Stage = Entered THEN
		EXIT;
	END_IF;
END_WHILE;
END_FUNCTION_BLOCK
