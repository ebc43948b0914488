"""Mark answers against a key. Reading and judging are separate, and unreadable is not wrong.

responses       a sheet as scripts, each with its paper; `form_sheets` makes a form's plain
lms_sheets      an LMS's download as scripts, from the `attempts` that `moodle_sheets` and
                `canvas_sheets` read, and the variants that `variant_texts` finds in the key
answers         what one typed answer says
marking         the verdict on each part, with its reason, from each student's `working`
follow_through  what follows from their own answers: by the `routes` that `reworking` evaluates,
                within the band that `closeness` sets, unless `plausibility` doubts it
charging        what a mistake explains, if `diagnosis` finds it clear
review          the marks that the instructor enters, which later runs keep
statistics      how the class and each part did; `copying` finds sheets that fit another paper
results         all of that for one sheet; `gradebook` writes the tables
policy_words    the policy, as the report and the feedback state it
"""
