FUNCTION_BLOCK OcpJRoom (* Internal: finds what the rules allow a change to do *)
VAR_INPUT
	Moment : LREAL; (* At which it takes over, in the running plan [s] *)
	Position : LREAL; (* Where the axis is then [{{ unit }}] *)
	Goal : OcpJGoalType; (* With a Velocity, even for a halt *)
END_VAR
VAR_OUTPUT
	Room : OcpJCourseType; (* The widest course that is allowed *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* Not changed *)
END_VAR
VAR
	Target : LREAL; (* For a halt, where Running ends [{{ unit }}] *)
	StillFalls : BOOL; (* Running would *)
	StillRises : BOOL; (* Likewise *)
	Early : LREAL; (* The setpoints may turn so much sooner than its Course tells [s] *)
	Sag : LREAL; (* And so far short of that place [{{ unit }}] *)
END_VAR
Target := SEL(Goal.IsHalt, Goal.Target, Running.Plan.EndPosition);
StillFalls := Moment < Running.Course.FallsUntil;
StillRises := Moment < Running.Course.RisesUntil;

(* The limits: a motion that runs at higher ones cannot leave them at once. *)
Room.TopVelocity := MAX(Goal.Velocity, Running.Course.TopVelocity);
Room.TopAcceleration := MAX(Goal.Acceleration, Running.Course.TopAcceleration);

(* No overshoot: what the running motion would still cover, stretched to the target. That lies within the travel. *)
Early := 0.0;
Sag := 0.0;
IF Running.ShapedCycle < OCPJ_NEVER AND NOT Goal.IsStreamed THEN
	(* The shaper rounds a turn off. A jog or a stream is judged by its plan, as in a drive, or even its halt would wait after each turn. *)
	Early := (1.0 - OCPJ_MEAN_DELAY) * Running.Delay;
	Sag := 0.5 * Running.Course.TopAcceleration * Running.Delay * Running.Delay * (OCPJ_MEAN_SQUARE_DELAY - OCPJ_MEAN_DELAY * OCPJ_MEAN_DELAY);
END_IF;
Room.Lowest := MIN(MIN(Position, Target), Running.Plan.EndPosition);
Room.Highest := MAX(MAX(Position, Target), Running.Plan.EndPosition);
IF Moment + Early < Running.Course.FallsUntil THEN
	Room.Lowest := MIN(Room.Lowest, Running.Course.Lowest + Sag);
END_IF;
IF Moment + Early < Running.Course.RisesUntil THEN
	Room.Highest := MAX(Room.Highest, Running.Course.Highest - Sag);
END_IF;

(* No reversal: the axis goes only a way that the running motion would go, or that leads on from its end to the target. *)
Room.FallsUntil := SEL(StillFalls OR Target < Running.Plan.EndPosition, 0.0, OCPJ_NEVER);
Room.RisesUntil := SEL(StillRises OR Target > Running.Plan.EndPosition, 0.0, OCPJ_NEVER);
END_FUNCTION_BLOCK
FUNCTION_BLOCK OcpJTakeOver (* Internal: the one check between a change in mid-move and the axis. Replaces the running motion by a proposal that keeps every rule. *)
VAR_INPUT
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	Goal : OcpJGoalType; (* The newest one. The proposal may be for an older one. *)
	MostCycles : LREAL; (* A later arrival would be no gain *)
	MostRinging : LREAL; (* At a wrong frequency, or OCPJ_NEVER [the bound] *)
END_VAR
VAR_OUTPUT
	Passes : BOOL; (* The proposal runs *)
END_VAR
VAR_IN_OUT
	Proposed : OcpJMotionType; (* With its Course *)
	Leftover : OcpJFrameType; (* What it leaves, summed up; not changed *)
	Running : OcpJMotionType; (* At the cycle from which Proposed goes on *)
END_VAR
VAR
	Room : OcpJCourseType; (* What is allowed *)
	Course : OcpJCourseType; (* What is proposed *)
	Ending : OcpJPieceType; (* Its end state *)
	Cycles : LREAL; (* Until then *)
	Slack : LREAL; (* What rounding may add to a position [{{ unit }}] *)
	ModeIndex : DINT; (* Index of a mode *)
	Probe : DINT; (* The one at its own frequency *)
	Rules : OcpJRoom; (* Finds Room *)
END_VAR
Rules(Moment := Running.Cycle * OCPJ_CYCLE_TIME, Position := Position, Goal := Goal, Running := Running);
Room := Rules.Room;
Course := Proposed.Course;
Ending := Proposed.Plan.Piece[Proposed.Plan.Count];
Cycles := Proposed.LastCycle - Proposed.Cycle;

(* Rule 1: it keeps the limits, and ends with the axis and every mode at rest. *)
Passes := Course.TopVelocity <= Room.TopVelocity * OCPJ_LIMIT_SLACK AND Course.TopAcceleration <= Room.TopAcceleration * OCPJ_LIMIT_SLACK
	AND Course.TopJerk <= OCPJ_MAX_JERK * OCPJ_LIMIT_SLACK
	AND ABS(Ending.Velocity) <= OCPJ_REST_VELOCITY AND ABS(Ending.Acceleration) <= OCPJ_REST_ACCELERATION;
ModeIndex := 0;
WHILE ModeIndex <= OCPJ_LAST_MODE DO
	Probe := (OCPJ_FIRST_PROBE[ModeIndex] + OCPJ_FIRST_PROBE[ModeIndex + 1]) / 2;
	Passes := Passes AND ABS(Leftover.Re[Probe]) + ABS(Leftover.Im[Probe]) <= OCPJ_REST_RINGING;
	ModeIndex := ModeIndex + 1;
END_WHILE;

(* Rule 2: no overshoot. *)
Slack := OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * (ABS(Running.Plan.StartPosition) + ABS(Position));
Passes := Passes AND Course.Lowest >= Room.Lowest - Slack - OCPJ_ROUNDING * ABS(Room.Lowest)
	AND Course.Highest <= Room.Highest + Slack + OCPJ_ROUNDING * ABS(Room.Highest);

(* Rule 3: no reversal. *)
Passes := Passes AND Course.FallsUntil <= Room.FallsUntil AND Course.RisesUntil <= Room.RisesUntil;

(* Rule 4: no hurry. *)
Passes := Passes AND (Cycles >= Goal.DueCycles OR Goal.IsHalt OR Proposed.Plan.EndPosition <> Goal.Target);

(* Rule 5: bounded ringing. *)
Passes := Passes AND Leftover.Earlier <= MostRinging;

(* It must also be a gain. *)
Passes := Passes AND Cycles <= MostCycles;
IF Passes THEN
	(* A halt that ends on the target but for rounding has arrived. And the slack must not add up over many changes. *)
	IF Goal.IsHalt AND ABS(Proposed.Plan.EndPosition - Running.Plan.EndPosition) <= Slack THEN
		Proposed.Plan.EndPosition := Running.Plan.EndPosition;
	END_IF;
	Running := Proposed;
	Running.Plan.EndPosition := LIMIT(Room.Lowest, Proposed.Plan.EndPosition, Room.Highest);
	Running.Course.Lowest := MAX(Course.Lowest, Room.Lowest);
	Running.Course.Highest := MIN(Course.Highest, Room.Highest);
	Running.Course.TopVelocity := MIN(Course.TopVelocity, Room.TopVelocity);
	Running.Course.TopAcceleration := MIN(Course.TopAcceleration, Room.TopAcceleration);
END_IF;
END_FUNCTION_BLOCK
