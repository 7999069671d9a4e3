VAR CONSTANT
	OCPJ_LAST_SCAN_TRIAL : DINT := 8; (* Up to here, the search scans levels downwards, and then it closes in on the best *)
	OCPJ_FIRST_HELD_TRIAL : DINT := 15; (* From here, it does the same with held pulses *)
	OCPJ_LAST_HELD_SCAN : DINT := 17; (* Their scan ends here *)
	OCPJ_LAST_TRIAL : DINT := {{ trials }}; (* And the search here *)
END_VAR
FUNCTION_BLOCK OcpJLevelSearch (* Internal: looks for the pulses that make the fastest move. Each call takes the result of one trial, and names the next. *)
VAR_INPUT
	Restart : BOOL; (* The job is new *)
	Job : OcpJJobType; (* The move to make *)
	PeakLevel : LREAL; (* Of the S-curve [{{ unit }}/s^2] *)
	ShapedDuration : LREAL; (* The time to beat [s] *)
	WithCruise : LREAL; (* How long the move of the last trial takes with a cruise, or OCPJ_NEVER [s] *)
	WithoutCruise : LREAL; (* Likewise [s] *)
{%- if bisects %}
	UnshapedDuration : LREAL; (* No move is faster [s] *)
{%- endif %}
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* No trial is left *)
	Tried : OcpJChoiceType; (* Else the level and the kind of the next *)
	Best : OcpJChoiceType; (* The fastest so far *)
END_VAR
VAR
	Trial : DINT; (* Number of the trial, from 1 *)
	IsScanning : BOOL; (* This trial belongs to a scan *)
	Duration : LREAL; (* Of its faster move [s] *)
	ScanLevel : LREAL; (* The next level of the scan [{{ unit }}/s^2] *)
	HalfTurn : LREAL; (* The level that a plain ramp reaches in just under half a period [{{ unit }}/s^2] *)
	Whole : LREAL; (* Its highest multiple up to the level of the scan [{{ unit }}/s^2] *)
	LeadingLevel : LREAL; (* The best with this kind of pulse [{{ unit }}/s^2] *)
	LeadingDuration : LREAL; (* Of its move [s] *)
	Stride : LREAL; (* From it to the next trial, as a share of it *)
	BestDuration : LREAL; (* Of Best [s] *)
END_VAR
(* The ratios below only choose the levels to try. Any level gives a sound move, and a poor one only a longer move. *)
IF Restart THEN
	Trial := 0;
	Best.Level := 0.0;
	BestDuration := ShapedDuration;
	HalfTurn := 0.499 * OCPJ_TWO_PI * OCPJ_MAX_JERK / Job.Omega;
ELSE
	Duration := MIN(WithCruise, WithoutCruise);
	IF NOT IsScanning THEN
		Stride := Stride * SEL(Duration < LeadingDuration, -0.613, 0.737);
	END_IF;
	IF Duration < LeadingDuration THEN
		LeadingLevel := Tried.Level;
		LeadingDuration := Duration;
		IF Duration < BestDuration THEN
			Best := Tried;
			Best.Cruises := WithCruise <= Duration;
			BestDuration := Duration;
		END_IF;
	END_IF;
{%- if bisects %}

	(* Give up where little is to be gained, and the trials that are left would take longer than that. *)
	IF BestDuration - UnshapedDuration <= MIN(0.025 * UnshapedDuration, DINT_TO_LREAL(OCPJ_LAST_TRIAL - Trial) * OCPJ_CYCLE_TIME) THEN
		Trial := OCPJ_LAST_TRIAL;
	END_IF;
{%- endif %}
END_IF;
IsFinished := Trial >= OCPJ_LAST_TRIAL;

Trial := Trial + 1;
IF Trial = 1 OR Trial = OCPJ_FIRST_HELD_TRIAL THEN
	(* A slow move can be faster with a higher level than the S-curve's, scaled down. *)
	ScanLevel := MIN(Job.Acceleration, MAX(1.12 * PeakLevel, 0.9 * OCPJ_MAX_JERK / Job.Omega));
	Tried.IsHeld := Trial > 1;
	LeadingLevel := ScanLevel;
	LeadingDuration := 10.0 * ShapedDuration;
	Stride := 0.213;
END_IF;

IsScanning := Trial <= SEL(Tried.IsHeld, OCPJ_LAST_SCAN_TRIAL, OCPJ_LAST_HELD_SCAN);
IF IsScanning THEN
	Tried.Level := ScanLevel;
	ScanLevel := ScanLevel * SEL(Tried.IsHeld, 0.766, 0.39);

	(* A pulse of just under whole periods needs hardly any section, so the scan must not skip it. *)
	IF Trial > 1 AND NOT Tried.IsHeld AND HalfTurn > 0.0 THEN
		Whole := HalfTurn * DINT_TO_LREAL(LREAL_TO_DINT(MIN(Tried.Level / HalfTurn, 1.0E9) - 0.5));
		Tried.Level := SEL(Whole > ScanLevel, Tried.Level, Whole);
	END_IF;
ELSE
	Stride := SEL(LeadingLevel < Job.Acceleration, -ABS(Stride), Stride);
	Tried.Level := MIN(Job.Acceleration, LeadingLevel * (1.0 + Stride));
END_IF;
END_FUNCTION_BLOCK
