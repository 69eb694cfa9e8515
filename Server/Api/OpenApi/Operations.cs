using Microsoft.AspNetCore.Mvc.ApiExplorer;
using PetNMA.Server.Clock;
using PetNMA.Server.Studies;
using PetNMA.Simulation.Formats.Exports;
using PetNMA.Simulation.Formats.Sheets;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>Every route under the prefix, by topic. A test fails for a route that is missing here.</summary>
internal static class Operations
{
    private static readonly Parameter Lap = new("lap", "A timeline's `lapId`, which still names that lap after a restart. Left out, the present lap.");

    private static readonly Parameter[] Past =
    [
        new("time", "As it was after all that happened up to and at this time.", """{"type": "number", "minimum": 0}"""),
        Lap,
        Parameter.Whole("sequence", "As it was just after this event. Not with `time`.", 1),
    ];

    private static readonly Parameter[] ExportedAs = [Parameter.Choice("format", "The kind of file.", ExportFormat.All.Select(format => format.Name), "path")];
    private static readonly string[] Exports = [.. ExportFormat.All.Select(format => format.ContentType)];

    public static IReadOnlyList<(string Name, string Description, Operation[] Operations)> Topics { get; } =
    [
        ("Runs", "A run plays one shop on a clock, and plans again at each disturbance.",
        [
            new("GET /runs", "listRuns", "List the runs") { Description = "Oldest first." },
            new("POST /runs", "createRun", "Start a run or a race") { Body = "NewRun", Description = "Answers once the first plan is made and stored. Of a race, the answer is the first lane." },
            new("GET /runs/{id}", "getRun", "Read a run, now or as it was") { Parameters = Past },
            new("DELETE /runs/{id}", "deleteRun", "Delete a run") { Description = "A lane takes its whole race with it." },
            new("PUT /runs/{id}/clock", "setClock", "Change the clock") { Body = "ClockChange" },
            new("POST /runs/{id}/step", "step", "Pause, and go to the next event"),
            new("PUT /runs/{id}/display", "putOnDisplay", "Choose the run that /display shows") { Description = "A lane brings its whole race." },
            new("DELETE /runs/{id}/display", "takeOffDisplay", "Let /display show the newest run again")
            {
                Description = "Changes nothing if another run is the chosen one.",
            },
        ]),
        ("Disturbances", "Each is answered once it is stored. The plan is shifted at once, and a search follows.",
        [
            new("POST /runs/{id}/faults", "triggerFault", "Break a machine")
            {
                Body = "FaultRequest",
                Parameters =
                [
                    new(
                        "Idempotency-Key",
                        "A fault sent again with the same key gets the first answer, and breaks nothing. Another fault with that key gets 409.",
                        $$"""{"type": "string", "minLength": 1, "maxLength": {{IdempotencyKeys.LongestKey}}}""",
                        "header"),
                ],
            },
            new("PATCH /runs/{id}/faults", "correctRepair", "Correct the repair time of a machine that is down") { Body = "RepairCorrection" },
            new("POST /runs/{id}/repairs", "repair", "Report a machine repaired") { Body = "RepairRequest" },
            new("POST /runs/{id}/reports", "report", "Pass on a machine's report")
            {
                Body = "NewReport",
                Description = "Only a shadow run takes a start or an end. A repeat changes nothing.",
            },
            new("DELETE /runs/{id}/reports", "dismissReport", "Dismiss a refused report")
            {
                Parameters = [Parameter.Whole("refused", "Its id in the snapshot's `refusedReports`.", 1) with { IsRequired = true }],
            },
            new("POST /runs/{id}/orders", "addOrder", "Add an order") { Body = "NewOrder" },
            new("PATCH /runs/{id}/orders", "changeOrder", "Change an order's due date or weight") { Body = "OrderChange" },
            new("DELETE /runs/{id}/orders", "cancelOrder", "Cancel an order")
            {
                Description = "What has started is finished.",
                Parameters = [new("job", "The job's id.", IsRequired: true)],
            },
            new("POST /runs/{id}/progress", "reportProgress", "Report the work left of a running operation") { Body = "ProgressReport" },
            new("POST /runs/{id}/stops", "addStop", "Plan a stop") { Body = "NewStop" },
            new("PATCH /runs/{id}/stops", "changeStop", "Shorten or lengthen a stop") { Body = "StopChange" },
            new("DELETE /runs/{id}/stops", "removeStop", "Take a stop away")
            {
                Description = "One that is under way ends now. The snapshot lists the stops under `calendars`.",
                Parameters =
                [
                    new("from", "When the stop begins.", """{"type": "number"}""", IsRequired: true),
                    new("machine", "Left out, every machine that has such a stop."),
                    new("until", "When it ends, to tell apart stops that begin together.", """{"type": "number"}"""),
                ],
            },
            new("POST /runs/{id}/absences", "addAbsence", "Report a worker sick, or leaving early") { Body = "NewAbsence" },
            new("POST /runs/{id}/returns", "endAbsence", "Report a worker back")
            {
                Body = "WorkerReturn",
                Description = "For a worker who is not absent, it takes back their next absence.",
            },
            new("POST /runs/{id}/pins", "pin", "Pin an operation, or the next stretch of time") { Body = "NewPin" },
            new("DELETE /runs/{id}/pins", "unpin", "Take a pin away")
            {
                Parameters = [new("job", "Without it, the kept time ends."), Parameter.Whole("index", "The operation's place on the job's route.", 0)],
            },
        ]),
        ("Looking ahead", "These work on a copy, and leave the run as it is.",
        [
            new("POST /runs/{id}/what-if/faults", "previewFault", "Preview a fault") { Body = "FaultRequest" },
            new("POST /runs/{id}/what-if/stops", "previewStop", "Preview a stop") { Body = "NewStop" },
            new("POST /runs/{id}/what-if/absences", "previewAbsence", "Preview an absence") { Body = "NewAbsence" },
            new("POST /runs/{id}/what-if/returns", "previewReturn", "Preview a worker's return") { Body = "WorkerReturn" },
            new("POST /runs/{id}/what-if/orders", "previewOrder", "Preview an order") { Body = "NewOrder" },
            new("GET /runs/{id}/forecast", "getForecast", "Forecast the finish from sampled futures"),
            new("GET /runs/{id}/chain", "getChain", "Trace what sets a job's end") { Parameters = [new("job", "The job's id.", IsRequired: true)] },
        ]),
        ("History", "What a run has done, and its plan as a file.",
        [
            new("GET /runs/{id}/events", "listEvents", "Read the journal, in pages")
            {
                Parameters =
                [
                    Parameter.Whole("after", "The sequence of the last event that you have.", 0),
                    new("limit", "The most events in one page.", $$"""{"type": "integer", "minimum": 1, "maximum": {{RunRoutes.LargestPage}}}"""),
                ],
            },
            new("GET /runs/{id}/timeline", "getTimeline", "Read what can be replayed") { Parameters = [Lap] },
            new("GET /runs/{id}/plan.{format}", "downloadPlan", "Download the plan") { Parameters = ExportedAs, Downloads = Exports },
            new("GET /runs/{id}/history.{format}", "downloadHistory", "Download what was executed") { Parameters = ExportedAs, Downloads = Exports },
            new("GET /runs/{id}/export", "exportRun", "Export a whole run as one file") { Downloads = ["application/gzip"] },
            new("POST /runs/import", "importRun", "Import an exported run") { Uploads = ["application/gzip"], Description = "It gets a new id." },
        ]),
        ("Net", "The timed Petri net that a run fires.",
        [
            new("GET /runs/{id}/net", "getNet", "Read the places and transitions") { Parameters = Past },
            new("GET /runs/{id}/net/{matrix}.csv", "downloadMatrix", "Download a matrix of the net")
            {
                Downloads = [SheetWriter.CsvType],
                Parameters =
                [
                    Parameter.Choice("matrix", "It has a row for each transition and a column for each place.", ["input", "output", "incidence"], "path"),
                    Parameter.Choice("form", "`sparse` gives a line for each cell that is not 0.", ["dense", "sparse"]),
                    new("failures", "False leaves out the places and transitions of failures.", """{"type": "boolean", "default": true}"""),
                    .. Past,
                ],
            },
        ]),
        ("Shops", "From a file of any format to the JSON that a run takes.",
        [
            new("POST /shops", "readShop", "Read a shop from a file")
            {
                Description = "Nothing is stored. Send the file as the body, or the two files of a LEKIN shop as a form.",
                Uploads = ["application/octet-stream", "multipart/form-data"],
                Parameters =
                [
                    new("name", "The file's name, which also names the shop."),
                    new("format", "Left out, the content tells."),
                    new("instance", "One shop out of a file of several, by name or by its place from 1."),
                    new("start", "The date and clock time of time 0, such as `2026-03-02T06:00`."),
                    new("timeZone", "An IANA name, such as `Europe/Berlin`."),
                    Parameter.Choice("dateOrder", "Of a sheet's dates.", ["dmy", "mdy", "ymd"]),
                    Parameter.Choice("timeUnit", "Of times for which the file names none.", ["s", "min", "h"]),
                    new("column", "`HEADING=FIELD`, once for each heading to map.", """{"type": "array", "items": {"type": "string"}}"""),
                ],
            },
            new("GET /shops/template.csv", "downloadCsvTemplate", "Download a routing sheet's template as CSV") { Downloads = [SheetWriter.CsvType] },
            new("GET /shops/template.xlsx", "downloadXlsxTemplate", "Download a routing sheet's template as xlsx") { Downloads = [SheetWriter.XlsxType] },
        ]),
        ("Studies", "Many runs in virtual time, with policies side by side.",
        [
            new("GET /studies", "listStudies", "List the studies"),
            new("POST /studies", "startStudy", "Start a study") { Body = "NewStudy" },
            new("GET /studies/{id}", "getStudy", "Read a study, with its figures so far"),
            new("POST /studies/{id}/cancel", "cancelStudy", "Cancel a study") { Description = "What was played stays." },
            new("GET /studies/{id}/{file}", "downloadStudy", "Download a study")
            {
                Parameters = [Parameter.Choice("file", "Which of its files.", StudyFile.All.Select(file => file.Name), "path")],
                Downloads = [.. StudyFile.All.Select(file => file.ContentType).Distinct()],
            },
        ]),
        ("Server", "The server itself.",
        [
            new("GET /status", "getStatus", "Read each connection's health and last errors"),
        ]),
    ];

    public static (string Topic, Operation Operation)? Find(ApiDescription route) => Topics
        .SelectMany(topic => topic.Operations.Select(operation => (topic.Name, operation)))
        .Where(entry => entry.operation.Route.Replace(" /", $" {RunRoutes.Prefix}/", StringComparison.Ordinal) == $"{route.HttpMethod} /{route.RelativePath?.TrimEnd('/')}")
        .Cast<(string, Operation)?>().FirstOrDefault();
}
