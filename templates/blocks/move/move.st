FUNCTION_BLOCK OcpJMove (* Setpoints for a fast move that leaves the frame at rest. Call it once in every cycle. *)
VAR_INPUT
	Enable : BOOL; (* As it rises, SetPosition takes StartPosition. FALSE freezes SetPosition at once, with no ramp, and clears all else. *)
	StartPosition : LREAL; (* Where the axis stands [{{ unit }}] *)
	CycleTime : LREAL; (* The task's real cycle, or 0 to skip the check against OCPJ_CYCLE_TIME [s] *)
	Execute : BOOL; (* A rising edge takes the next four inputs as a command. During a move, the newest one waits. *)
{%- if limits_are_fixed %}
	Target : LREAL; (* Absolute [{{ unit }}] *)
	Velocity : LREAL; (* Must be 0 or OCPJ_MAX_VELOCITY with the optimal planner [{{ unit }}/s] *)
	Acceleration : LREAL; (* Must be 0 or OCPJ_MAX_ACCELERATION with the optimal planner [{{ unit }}/s^2] *)
	Frequency : LREAL; (* Must be 0 or OCPJ_FREQUENCY with the optimal planner [Hz] *)
{%- else %}
	Target : LREAL; (* Absolute. A very short move can swing behind its start and past its target. [{{ unit }}] *)
	Velocity : LREAL; (* 0 for OCPJ_MAX_VELOCITY, else from 1 % of it up to it [{{ unit }}/s] *)
	Acceleration : LREAL; (* 0 for OCPJ_MAX_ACCELERATION, else from 1 % of it up to it [{{ unit }}/s^2] *)
	Frequency : LREAL; (* 0 for OCPJ_FREQUENCY, else half to twice it [Hz] *)
{%- endif %}
	Stop : BOOL; (* Brakes to rest at the generated limits, ringing or not, and aborts every command. No safety function. *)
END_VAR
VAR_OUTPUT
	SetPosition : LREAL; (* Equals Target exactly after a move [{{ unit }}] *)
	SetVelocity : LREAL; (* [{{ unit }}/s] *)
	SetAcceleration : LREAL; (* [{{ unit }}/s^2] *)
	Valid : BOOL; (* The setpoints may be sent to the axis *)
	Moving : BOOL; (* The setpoints have not come to rest *)
	Busy : BOOL; (* The newest command is being planned, waits or runs *)
	Done : BOOL; (* The newest command has arrived *)
	CommandAborted : BOOL; (* Stop has ended the newest command. The axis brakes until Moving falls. *)
	Error : BOOL; (* The newest command was refused, or no command can be taken. A running move goes on. *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
END_VAR
VAR
	EnableWasHigh : BOOL; (* In the last cycle *)
	ExecuteWasHigh : BOOL; (* In the last cycle *)
	IsCommanded : BOOL; (* Execute has risen in this cycle *)
	IsWaiting : BOOL; (* The newest command has not started yet *)
	IsBraking : BOOL; (* The running plan is that of Stop *)
	PlanIsNew : BOOL; (* The running plan starts in this cycle *)
	CycleTimeFits : BOOL; (* Moves would run at the right speed *)
	RestPosition : LREAL; (* Where the axis stands, or where the running plan ends [{{ unit }}] *)
	Job : OcpJJobType; (* The newest command *)
	Planner : OcpJPlanner; (* Holds the plan of the newest command *)
	Brake : OcpJBrake; (* Makes the plan of Stop *)
	Sampler : OcpJSampler; (* Holds the running plan *)
END_VAR
(* Track the edge in every state, so that a pulse is never missed or taken late. *)
IsCommanded := Execute AND NOT ExecuteWasHigh;
ExecuteWasHigh := Execute;

IF NOT (Enable AND EnableWasHigh) THEN
	EnableWasHigh := Enable;
	SetVelocity := 0.0;
	SetAcceleration := 0.0;
	Moving := FALSE;
	Busy := FALSE;
	Done := FALSE;
	CommandAborted := FALSE;
	IsCommanded := FALSE;
	IsWaiting := FALSE;

	Valid := Enable AND OcpJIsWithin(StartPosition, -OCPJ_MAX_POSITION, OCPJ_MAX_POSITION);
	IF Valid THEN
		SetPosition := StartPosition;
		RestPosition := StartPosition;
	END_IF;
	ErrorID := SEL(Enable AND NOT Valid, OCPJ_NO_ERROR, OCPJ_ERROR_START);
	Error := ErrorID <> OCPJ_NO_ERROR;
END_IF;

(* After a bad StartPosition, only a new rise of Enable helps: a later one would be a jump. *)
IF NOT Valid THEN
	RETURN;
END_IF;

(* A result shows until Execute falls, and for at least one cycle. *)
IF IsCommanded OR NOT Execute THEN
	Done := FALSE;
	CommandAborted := FALSE;
	ErrorID := OCPJ_NO_ERROR;
END_IF;

IF IsCommanded THEN
	Busy := TRUE;
	IsWaiting := TRUE;
END_IF;

PlanIsNew := FALSE;
IF Stop THEN
	CommandAborted := CommandAborted OR Busy;
	Busy := FALSE;
	IsWaiting := FALSE;
	IF Moving AND NOT IsBraking THEN
		Brake(Position := SetPosition, Velocity := SetVelocity, Acceleration := SetAcceleration, Target := RestPosition);
		Sampler.Plan := Brake.Plan;
		RestPosition := Brake.Plan.EndPosition;
		PlanIsNew := TRUE;
		IsBraking := TRUE;
	END_IF;
END_IF;

(* A wrong cycle time lets a running move end, starts none, and shows when nothing else does. *)
CycleTimeFits := OcpJIsWithin(CycleTime, 0.0, OCPJ_CYCLE_TIME + OCPJ_CYCLE_TOLERANCE);
IF CycleTimeFits THEN
	CycleTimeFits := CycleTime = 0.0 OR CycleTime >= OCPJ_CYCLE_TIME - OCPJ_CYCLE_TOLERANCE;
END_IF;
IF NOT CycleTimeFits THEN
	IF IsWaiting OR NOT (Busy OR Done OR CommandAborted) THEN
		ErrorID := OCPJ_ERROR_CYCLE_TIME;
	END_IF;
END_IF;

(* A waiting command is planned at once, beside the running move, so that it is ready on arrival. *)
IF IsWaiting THEN
	IF IsCommanded AND ErrorID = OCPJ_NO_ERROR THEN
		ErrorID := OcpJReadCommand(RestPosition, Target, Velocity, Acceleration, Frequency, Job);
	END_IF;
	IF ErrorID = OCPJ_NO_ERROR AND (IsCommanded OR NOT Planner.IsReady) THEN
		Planner(Restart := IsCommanded, Job := Job);
		ErrorID := Planner.ErrorID;
	END_IF;

	IF ErrorID <> OCPJ_NO_ERROR THEN
		Busy := FALSE;
		IsWaiting := FALSE;
	ELSIF Planner.IsReady AND NOT Moving THEN
		Sampler.Plan := Planner.Plan;
		RestPosition := Job.Target;
		PlanIsNew := TRUE;
		IsBraking := FALSE;
		IsWaiting := FALSE;
		Moving := TRUE;
	END_IF;
END_IF;
Error := ErrorID <> OCPJ_NO_ERROR;

IF Moving THEN
	Sampler(Restart := PlanIsNew);
	SetPosition := Sampler.Position;
	SetVelocity := Sampler.Velocity;
	SetAcceleration := Sampler.Acceleration;
	IF Sampler.HasArrived THEN
		Moving := FALSE;
		Done := Busy AND NOT IsWaiting;
		Busy := IsWaiting;
	END_IF;
END_IF;
END_FUNCTION_BLOCK
