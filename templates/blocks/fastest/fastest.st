{% include "blocks/fastest/ramps.st" %}
{% include "blocks/fastest/cut_short.st" %}
VAR CONSTANT
	OCPJ_EXACT_STEPS : DINT := 10; (* So many steps of OcpJFastest nearly always meet the target *)
END_VAR
FUNCTION OcpJFastest : BOOL (* Internal: plans the fastest way from any state to a goal, with no regard for the frame; returns whether it ends there *)
VAR_INPUT
	Origin : LREAL; (* From where the plan's positions count [{{ unit }}] *)
	Start : OcpJPieceType; (* The state and the time to start from *)
	Goal : OcpJGoalType; (* With limits above 0 *)
	MostSteps : DINT; (* Of the search for the moment to brake; at least 2 *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* Keeps its first Count pieces, and gets up to seven more *)
END_VAR
VAR
	Target : LREAL; (* Counted from Origin [{{ unit }}] *)
	Stopping : LREAL; (* The distance of braking at once [{{ unit }}] *)
	Shortfall : LREAL; (* By how much that would fall short of the target [{{ unit }}] *)
	Rounding : LREAL; (* What the digits leave of a shortfall [{{ unit }}] *)
	Tolerance : LREAL; (* A shortfall that is not worth a move [{{ unit }}] *)
	FullSpeed : LREAL; (* Towards the target [{{ unit }}/s] *)
	Cruise : LREAL; (* The time at that speed [s] *)
	Push : OcpJRampsType; (* From Start to full speed *)
	Brake : OcpJRampsType; (* To rest *)
	Ending : OcpJPieceType; (* The plan's end state *)
	HasRoom : BOOL; (* The plan holds all pieces *)
END_VAR
Plan.StartPosition := Origin;
Plan.Scale := 1.0;
Plan.Cruise := 0;
Plan.SpareSteps := MostSteps;
Plan.Duration := Start.StartTime;
Plan.Piece[Plan.Count] := Start;
Plan.Piece[Plan.Count].Jerk := 0.0;

Stopping := OcpJRamps(Start.Velocity, Start.Acceleration, 0.0, Goal.Acceleration, Brake);
Target := SEL(Goal.IsHalt, Goal.Target - Origin, Start.Position + Stopping);
Shortfall := Target - Start.Position - Stopping;
Rounding := OCPJ_ROUNDING * (ABS(Target) + ABS(Start.Position) + ABS(Stopping));
Tolerance := 0.1 * OCPJ_POSITION_ROUNDING + Rounding;

(* From rest, any distance that the planner would move gets a plan. *)
IF ABS(Shortfall) > SEL(Stopping = 0.0, Tolerance, OCPJ_NEGLIGIBLE_DISTANCE) THEN
	FullSpeed := SEL(Shortfall < 0.0, Goal.Velocity, -Goal.Velocity);
	Cruise := (Target - Start.Position - OcpJRamps(Start.Velocity, Start.Acceleration, FullSpeed, Goal.Acceleration, Push)
		- OcpJRamps(FullSpeed, 0.0, 0.0, Goal.Acceleration, Brake)) / FullSpeed;
	IF Cruise >= 0.0 THEN
		HasRoom := OcpJAppendRamps(Push, Plan);
		(* What rounding leaves of the acceleration would grow over a long cruise. *)
		Plan.Piece[Plan.Count].Velocity := FullSpeed;
		Plan.Piece[Plan.Count].Acceleration := 0.0;
		HasRoom := OcpJAppend(Cruise, 0.0, Plan);
	ELSE
		(* Aim at the last digit, so that even a tiny move is exact. *)
		Plan.SpareSteps := OcpJCutShort(Start, Target, Shortfall, Goal.Acceleration, Rounding, MostSteps, Push);
		HasRoom := OcpJAppendRamps(Push, Plan);
		Ending := Plan.Piece[Plan.Count];
		Stopping := OcpJRamps(Ending.Velocity, Ending.Acceleration, 0.0, Goal.Acceleration, Brake);
	END_IF;
END_IF;
HasRoom := OcpJAppendRamps(Brake, Plan);

Ending := Plan.Piece[Plan.Count];
OcpJFastest := HasRoom AND ABS(Ending.Position - Target) <= 3.0 * Tolerance;
Ending.Position := Target;
Ending.Velocity := 0.0;
Ending.Acceleration := 0.0;
Plan.Piece[Plan.Count] := Ending;
Plan.EndPosition := SEL(Goal.IsHalt, Goal.Target, Origin + Target);
END_FUNCTION
FUNCTION OcpJSCurveTime : LREAL (* Internal: how long the fastest move from rest takes, with no regard for the frame [s] *)
VAR_INPUT
	Distance : LREAL; (* Not negative [{{ unit }}] *)
	Goal : OcpJGoalType; (* With limits above 0 *)
END_VAR
VAR
	RampTime : LREAL; (* The time to full acceleration [s] *)
	Speed : LREAL; (* The highest that the move reaches [{{ unit }}/s] *)
	Peak : LREAL; (* The same for its acceleration [{{ unit }}/s^2] *)
END_VAR
OcpJSCurveTime := 0.0;
IF Distance > OCPJ_NEGLIGIBLE_DISTANCE THEN
	RampTime := Goal.Acceleration / OCPJ_MAX_JERK;
	IF Distance > 2.0 * Goal.Acceleration * RampTime * RampTime THEN
		Speed := 0.5 * Goal.Acceleration * (SQRT(RampTime * RampTime + 4.0 * Distance / Goal.Acceleration) - RampTime);
	ELSE
		Speed := EXP(LN(0.25 * Distance * Distance * OCPJ_MAX_JERK) / 3.0);
	END_IF;
	Speed := MIN(Speed, Goal.Velocity);
	Peak := MIN(Goal.Acceleration, SQRT(Speed * OCPJ_MAX_JERK));
	OcpJSCurveTime := Distance / Speed + Speed / Peak + Peak / OCPJ_MAX_JERK;
END_IF;
END_FUNCTION
