using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms.WorksRules;

/// <summary>Follows the events, counts each minute of work and of setup, and holds every start and end to the rules of the shop.</summary>
internal sealed class WorksFloor
{
    // Workers of different pace round each turn.
    private const decimal Rounding = 0.02m;

    private readonly History history;
    private readonly List<string> violations = [];
    private readonly Dictionary<(string?, int?), WorksTask> tasks = [];
    private readonly Dictionary<(string?, int?), PlannedOperation> plan = [];
    private readonly Dictionary<string, Post> posts;
    private readonly Dictionary<string, WorkingTime> usualHours;
    private readonly List<(string Worker, double From, double Until)> absences = [];
    private readonly HashSet<string> cancelled = [];
    private RunEvent now;

    private WorksFloor(History history)
    {
        (this.history, now) = (history, history.Events[0]);
        var (shop, horizon) = (history.Shop, history.Events.Max(happening => Math.Max(happening.Until ?? happening.Time, happening.Totals?.Makespan ?? 0)));
        posts = shop.Machines.ToDictionary(machine => machine.Id, machine => new Post(machine) { Family = machine.Family });
        usualHours = (shop.Workers ?? []).ToDictionary(worker => worker.Id, worker => (shop.Stops ?? []).Aggregate(
            WorkingTime.OfShifts(shop, new MachineDocument { Id = worker.Id, Shifts = worker.Shifts }, horizon), (hours, stop) => hours.Without(stop)));
        shop.Jobs.ToList().ForEach(Add);
    }

    private decimal Time => (decimal)now.Time;

    public static List<string> Violations(History history)
    {
        var (floor, snapshots) = (new WorksFloor(history), history.Snapshots.ToLookup(snapshot => snapshot.Sequence));
        foreach (var happening in history.Events)
        {
            floor.Pass(floor.Time, (decimal)happening.Time);
            floor.now = happening;
            floor.Apply(happening);
            floor.violations.AddRange(snapshots[happening.Sequence].Take(1).SelectMany(snapshot => WorksChecker.InPlan(snapshot, floor.HoursOf)));
        }

        // An endless run has only to finish what it had when the storm was over.
        var calm = history.Orders.Select(order => order.Request).OfType<Calm>().Select(note => note.Sequence).FirstOrDefault(long.MaxValue);
        var late = history.Events.Where(happening => happening.Kind == EventKind.JobAdded && happening.Sequence > calm).Select(happening => happening.Job)
            .ToList();
        floor.violations.AddRange(floor.tasks.Values.Where(task => task is { EndedAt: null, IsDropped: false } && !late.Contains(task.Job.Id))
            .Select(task => $"{task} never ends"));
        floor.Require(history.Snapshots[^1] is { State: RunState.Finished } or { Settings.Arrivals: not null }, "the run does not finish");
        return floor.violations;
    }

    private void Add(JobDocument job)
    {
        foreach (var index in Enumerable.Range(0, job.Operations.Count).Where(index => job.Operations[index].Finished != true))
        {
            tasks[(job.Id, index)] = new WorksTask(job, index);
        }
    }

    private WorkingTime HoursOf(string worker) =>
        absences.Where(absence => absence.Worker == worker).Aggregate(usualHours[worker], (hours, absence) => hours.Without(new(absence.From, absence.Until)));

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            violations.Add($"at event {now.Sequence}, {now.Kind} at {now.Time}: {otherwise}");
        }
    }

    private static string AttendanceOf(WorksTask task, Post post) => task.ModeOn(post.Id).Workers is not null ? "always" : post.About.Attended ?? "never";

    private void Pass(decimal from, decimal to)
    {
        foreach (var post in posts.Values.Where(_ => to > from))
        {
            var task = post.InSetup ?? post.Running.FirstOrDefault();
            var isAttended = task is not null && AttendanceOf(task, post) is var attendance
                && (attendance == "always" || (attendance == "setup" && post.InSetup is not null));
            var named = task?.ModeOn(post.Id).Workers;
            if (post.Worker is { } worker)
            {
                Require(isAttended && !post.IsOff, $"{worker} stands at {post.Id} for nothing");
                Require(named?.ContainsKey(worker) ?? history.Shop.Workers!.First(each => each.Id == worker).Machines!.Contains(post.Id),
                    $"{worker} cannot do {task}");
                Require(HoursOf(worker).Work(from, to) == to - from, $"{worker} is at {post.Id} out of hours");
                Require(posts.Values.Count(other => other.Worker == worker) == 1, $"{worker} is in two places");
            }

            // Whoever left did so because the machine closed, their hours ended, or the work is another now.
            if (post.Left is { } left && isAttended && post.Worker != left.Worker && (left.Task, left.InSetup) == (task, post.InSetup is not null))
            {
                Require(post.IsOff || !HoursOf(left.Worker).IsOpen(from) || post.DisturbedAt == from, $"{left.Worker} walked away from {task}");
            }

            post.Left = null;
            var work = post.IsOff || (isAttended && post.Worker is null) ? 0 : to - from;
            post.SetupWork += post.InSetup is null ? 0 : work;
            post.Running.ForEach(each => each.Work += work > 0 && named is not null ? work * each.TimeOn(post.Id) / (decimal)named[post.Worker!] : work);
        }

        foreach (var tool in to > from ? history.Shop.Tools ?? [] : [])
        {
            var users = tasks.Values.Where(task => task.Step.Tools?.ContainsKey(tool.Id) == true).ToList();
            var needing = users.Where(task => ((task.IsRunning || task.IsSuspended) && task.TimeOn(task.Machine!) > 0)
                || posts.Values.Any(post => post.InSetup == task && post.SetupNeedsTools));
            Require(needing.All(task => task.HasTools), $"work goes on without its {tool.Id}");
            Require(users.Where(task => task.HasTools).Sum(task => task.Step.Tools![tool.Id]) <= (tool.Count ?? 1),
                $"more of {tool.Id} is in use than there is");
        }
    }

    private void Apply(RunEvent happening)
    {
        var (task, post) = (tasks.GetValueOrDefault((happening.Job, happening.Index)), posts.GetValueOrDefault(happening.Machine ?? ""));
        foreach (var step in happening.Operations ?? [])
        {
            plan[(step.Job, step.Index)] = step;
        }

        switch (happening.Kind)
        {
            case EventKind.Started:
                Start(task!, post!);
                break;
            case EventKind.Ended:
                End(task!, post!);
                break;
            case EventKind.Failed or EventKind.Interrupted:
                Fail(task, post!);
                break;
            case EventKind.Repaired or EventKind.Closed or EventKind.Opened:
                (post!.IsDown, post.IsOff) = (post.IsDown && happening.Kind != EventKind.Repaired, happening.Kind == EventKind.Repaired ? post.IsOff
                    : happening.Kind == EventKind.Closed);
                break;
            case EventKind.SetupStarted:
                Require(post is { Running: [], InSetup: null, IsDown: false, IsOff: false }, $"{post!.Id} is not free");
                (post.InSetup, post.SetupWork, post.SetupTime, post.SetupNeedsTools) = (task, 0, SetupFor(task!, post), true);
                break;
            case EventKind.SetupEnded:
                var isAbandoned = post!.InSetup!.IsDropped && post.SetupWork < post.SetupTime;
                Require(isAbandoned || post.SetupWork == post.SetupTime, $"the setup took {post.SetupWork} and needs {post.SetupTime}");
                (post.Family, post.SetUpFor, post.InSetup) = (isAbandoned ? null : post.InSetup.Family, post.InSetup, null);
                break;
            case EventKind.Attended:
                (post!.Worker, post.AttendedAt) = (happening.Worker, Time);
                break;
            case EventKind.Left:
                post!.Left = post.AttendedAt == Time ? post.Left
                    : (happening.Worker!, post.InSetup ?? post.Running.FirstOrDefault(), post.InSetup is not null);
                post.Worker = null;
                break;
            case EventKind.ToolsTaken or EventKind.ToolsReturned:
                task!.HasTools = happening.Kind == EventKind.ToolsTaken;
                break;
            case EventKind.Estimated when task is not null:
                // Only a report, or varying times, can give work another length.
                (post!.About.Batch is null ? [task] : tasks.Values.Where(other => other.Machine == post.Id && !other.IsOpen).ToList())
                    .ForEach(each => each.WasReported = true);
                post.DisturbedAt = Time;
                break;
            case EventKind.AbsenceAdded:
                absences.Add((happening.Worker!, happening.At!.Value, happening.Until!.Value));
                posts.Values.ToList().ForEach(each => each.DisturbedAt = Time);
                break;
            case EventKind.AbsenceEnded:
                var ended = absences.FindAll(absence => (absence.Worker, absence.From) == (happening.Worker, happening.At) && absence.Until > happening.Time);
                absences.RemoveAll(ended.Contains);
                break;
            case EventKind.StopAdded or EventKind.StopChanged:
                posts.Values.ToList().ForEach(each => each.DisturbedAt = Time);
                break;
            case EventKind.JobAdded:
                Add(happening.Order!);
                break;
            case EventKind.JobCancelled:
                cancelled.Add(happening.Job!);
                tasks.Values.Where(each => each.Job.Id == happening.Job && each.IsOpen).ToList().ForEach(each => each.IsDropped = true);
                break;
        }
    }

    private decimal SetupFor(WorksTask task, Post post) =>
        post.IsShared || post.SetUpFor == task || (task.Step.RunningOn == post.Id && task.Machine is null)
            || (task.Family is not null && task.Family == post.Family)
            ? 0
            : (decimal?)task.ModeOn(post.Id).Setup ?? history.Setup(post.Id, post.Family, task.Family);

    private void Start(WorksTask task, Post post)
    {
        Require(!post.IsDown && !post.IsOff && post.InSetup is null && (post.IsShared || post.Running is []), $"{post.Id} is not free");
        Require(!task.IsDropped && task.EndedAt is null && !task.IsRunning && task.Step.Machines!.ContainsKey(post.Id), $"{task} cannot start here");
        Require(SetupFor(task, post) == 0, $"{task} has not had its setup");
        Require(task.IsSuspended ? task.Machine == post.Id
            : (plan[(task.Job.Id, task.Index)].Machine, plan[(task.Job.Id, task.Index)].Start) == (post.Id, now.Time), $"{task} strays from the plan");
        Require(task.Machine is not null || (task.Step.RunningOn ?? post.Id) == post.Id, $"{task} was running elsewhere");
        Require(Time >= (decimal)Math.Max(task.Job.Release, task.Step.Release ?? 0), $"{task} is not released");
        var own = (task.Step.After ?? [task.Index - 1]).Select(index => tasks.GetValueOrDefault((task.Job.Id, index))).OfType<WorksTask>().ToList();
        var components = tasks.Values.Where(other => task.Step.Needs?.Contains(other.Job.Id) == true && !cancelled.Contains(other.Job.Id));
        foreach (var before in own.Concat(components))
        {
            // A workpiece that was sent elsewhere first takes longer still.
            var trip = own.Contains(before) && before.Machine is not null && history.Trip(before.Machine, post.Id) > 0 ? 0.001m : 0;
            Require(before.EndedAt + (decimal)(before.Step.Wait ?? 0) + trip <= Time, $"{task} does not wait for {before}");
        }

        if (post.About.Batch is { } batch)
        {
            Require(post.Running.TrueForAll(other => other.Family == task.Family && other.StartedAt == Time), $"{task} joins another load");
            Require(post.Running.Append(task).Sum(other => other.Step.Size ?? 1) <= batch, $"{task} does not fit the load");
        }

        posts.Values.Where(other => other.InSetup == task).ToList().ForEach(other => other.SetupNeedsTools = false);
        post.Running.Add(task);
        (task.Work, task.WasReported) = task.IsSuspended ? (task.Work, task.WasReported) : (0, false);
        (task.Machine, task.StartedAt, task.IsRunning, task.IsSuspended) = (post.Id, Time, true, false);
        (post.Family, post.SetUpFor, post.Longest) = (task.Family, task, post.Running.Max(other => other.TimeOn(post.Id)));
    }

    private void End(WorksTask task, Post post)
    {
        var time = post.About.Batch is null ? task.TimeOn(post.Id) : post.Longest;
        var margin = task.ModeOn(post.Id).Workers is null ? 0 : Rounding;
        Require(post.Running.Remove(task), $"{task} is not running");
        Require(task.WasReported || (history.Shop.Variation > 0 ? task.Work <= time + margin : Math.Abs(task.Work - time) <= margin),
            $"{task} got {task.Work} of {time}");
        (task.IsRunning, task.EndedAt, task.HasTools) = (false, Time, false);
    }

    private void Fail(WorksTask? task, Post post)
    {
        if (task is not null)
        {
            var (perPiece, left) = ((decimal)(task.ModeOn(post.Id).PerPiece ?? 0), (task.Job.Quantity ?? 1) - task.PiecesDone);
            var countsPieces = perPiece > 0 && task.Job.Quantity > 1 && post.About.Batch is null;
            var pieces = countsPieces ? (int)Math.Clamp(Math.Floor((task.Work - (decimal)task.Step.Machines![post.Id]) / perPiece), 0, left - 1) : 0;
            var isExact = !countsPieces || !(task.WasReported || history.Shop.Variation > 0);
            Require(isExact ? (now.Pieces ?? 0) == pieces : (now.Pieces ?? 0) < left, $"{task} keeps {now.Pieces} pieces, and has made {pieces}");
            Require(post.Running.Remove(task), $"{task} is not running");
            (task.IsRunning, task.IsSuspended, task.PiecesDone) =
                (false, history.Shop.Interrupted == "resume" && !countsPieces, task.PiecesDone + (now.Pieces ?? 0));
        }

        if (now.Kind == EventKind.Failed)
        {
            Require(post.Running is [], $"work goes on on {post.Id}");
            (post.IsDown, post.SetUpFor, post.InSetup, post.DisturbedAt) = (true, post.InSetup is null ? post.SetUpFor : null, null, Time);
        }
    }

    private sealed class Post(MachineDocument about)
    {
        public MachineDocument About => about;

        public string Id => about.Id;

        public bool IsShared => about.Batch is not null || about.Unlimited == true;

        public List<WorksTask> Running { get; } = [];

        /// <summary>Of its load.</summary>
        public decimal Longest { get; set; }

        public string? Worker { get; set; }

        public decimal AttendedAt { get; set; }

        /// <summary>Who left at this instant, and what.</summary>
        public (string Worker, WorksTask? Task, bool InSetup)? Left { get; set; }

        /// <summary>When its crew last had to be found anew.</summary>
        public decimal DisturbedAt { get; set; } = -1;

        public string? Family { get; set; }

        public WorksTask? SetUpFor { get; set; }

        public WorksTask? InSetup { get; set; }

        /// <summary>Until its operation starts on another machine, and takes them there.</summary>
        public bool SetupNeedsTools { get; set; }

        public decimal SetupWork { get; set; }

        public decimal SetupTime { get; set; }

        public bool IsDown { get; set; }

        public bool IsOff { get; set; }
    }
}
