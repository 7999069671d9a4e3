{#- Every tuned number of the changes in mid-move. They set how soon a change acts and arrives. Only the rule on ringing depends on one, OCPJ_MOST_RINGING. -#}
VAR CONSTANT
	OCPJ_MOST_RINGING : LREAL := 2.2; (* What rule 5 allows at a probe. Between two probes it can be 2.5. [the bound] *)
	OCPJ_CHANGES_PER_DELAY : LREAL := 16.0; (* The most changes that are taken in each delay of the shaper *)
	OCPJ_SHAPED_PIECES : DINT := {{ motion.most_pieces }}; (* The most that a shaped plan may have. Each change leaves up to four in its past. *)
{%- if replans %}

	OCPJ_WAY_SHAPED : DINT := 0; (* An answer: the fastest plan runs through the shaper, as in a drive *)
	OCPJ_WAY_LANDING : DINT := 1; (* An answer: cells of constant jerk go straight to rest *)
	OCPJ_WAY_BRIDGE : DINT := 2; (* An answer: such cells end the ringing, and a shaped plan follows *)

	OCPJ_LAST_TRY : DINT := 4; (* A new goal gets these tries in turn, until one passes. Those that do not apply are left out. *)
	OCPJ_TRY_WAY : ARRAY[0..OCPJ_LAST_TRY] OF DINT := [0, 1, 2, 1, 2]; (* The OCPJ_WAY of each try: shaped, a landing, a bridge, and both again with more time *)
	OCPJ_TRY_TIME : ARRAY[0..OCPJ_LAST_TRY] OF LREAL := [0.0, 1.0, 1.75, 2.0, 3.0]; (* What a landing adds to the fastest plan, or how long a bridge lasts [the shaper's delay] *)
	OCPJ_TRY_RINGING : ARRAY[0..OCPJ_LAST_TRY] OF LREAL := [0.0, 2.03, 2.03, 2.03, 1.4]; (* What the cells of each try may leave at a probe. An octagon adds up to 8 %, and the last bridge leaves room for its shaped plan. [the bound] *)
	OCPJ_ANY_RINGING : LREAL := 1.0E6; (* The same for a try that must not fail for that *)

	OCPJ_LAST_SAVING : DINT := 3; (* Highest index of the landings that try to arrive sooner after an answer *)
	OCPJ_SAVING : ARRAY[0..OCPJ_LAST_SAVING] OF LREAL := [1.0, 0.5, 0.25, 0.125]; (* How much sooner each of those landings tries to arrive: a bisection, which ends when little is left to gain [the shaper's delay] *)

	OCPJ_LAST_CELL : DINT := {{ motion.cells - 1 }}; (* Highest index of a manoeuvre's cells: 12, and 4 for each mode. With fewer, long landings fail. More take longer to solve. *)
	OCPJ_LONGEST_LANDING : LREAL := {{ motion.probes.longest_landing }}; (* Five periods of each mode, added up. In a longer one, the cells would be too coarse. [the shaper's delay] *)
	OCPJ_RETUNING : LREAL := 4.0; (* A move needs so long a cruise ahead to cross a bridge and then take a new frequency [the shaper's delay] *)
	OCPJ_NEARLY_FULL : LREAL := 0.9; (* That bridge starts from this share of the velocity. An earlier one would lose speed. *)
	OCPJ_CAUTION : LREAL := 1.0; (* To leave the frame at rest, braking must start about so much earlier than in the fastest plan [the shaper's delay] *)
	OCPJ_FOLLOWING : LREAL := 0.85; (* The guess for a bridge has this share of the fastest plan's jerk. With all of it, the solver would meet many more limits. *)
	OCPJ_USUAL_STEPS : DINT := {{ motion.usual_steps }}; (* The search in OcpJFastest mostly needs no more, and a guide gets no more *)
	OCPJ_USUAL_ROWS : DINT := {{ motion.usual_rows }}; (* A manoeuvre starts as late as the solver needs for so many rows: 8, and one for every six probes of the lowest mode *)
	OCPJ_MOST_PATIENCE : DINT := 2; (* A manoeuvre that was not ready is repeated with up to so many times that time. A landing that only shortens gets it at once. *)
	OCPJ_ECHO_PIECES : DINT := {{ motion.echo_pieces }}; (* A halt in so many first pieces of a move may repeat them. Later, the copies would overlap. *)
{%- endif %}
END_VAR
