using System.Text.Json;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Storage.Format;

internal sealed record TokenRecord(int Job, int Index, int After, long ReadyAt, int At, bool InTransit, int? AfterJob = null)
{
    public static TokenRecord Of(JobToken token) => new(token.Job, token.Index, token.After, token.ReadyAt.Ticks, token.At, token.InTransit, token.AfterJob);

    public JobToken ToEngine() => new(Job, Index, After, new(ReadyAt), At, InTransit, AfterJob);
}

/// <param name="Duty">Where its token is: <c>free</c>, <c>work</c>, <c>setup</c> or <c>repair</c>.</param>
internal sealed record MachineRecord(
    string Duty, bool IsOff, int Operation, long ReadyAt, long ExpectedEnd, long WorkLeft, long ExpectedWorkLeft, int Family, int FamilyInSetup, int Overdue,
        TallyRecord Tally)
{
    private static readonly Names<Duty> Duties = new(
        ("free", Simulation.Nets.Duty.Free), ("work", Simulation.Nets.Duty.Work), ("setup", Simulation.Nets.Duty.Setup),
            ("repair", Simulation.Nets.Duty.Repair));

    public int? SetUpFor { get; init; }

    public long[][]? Turns { get; init; }

    public ShareRecord[]? Load { get; init; }

    public static MachineRecord Of(SavedMachine saved) => new(
        Duties.Of(saved.Duty), saved.IsOff, saved.Operation, saved.ReadyAt.Ticks, saved.ExpectedEnd.Ticks, saved.WorkLeft.Ticks, saved.ExpectedWorkLeft.Ticks,
        saved.Family, saved.FamilyInSetup, saved.Tally.Overdue, TallyRecord.Of(saved.Tally))
    {
        SetUpFor = saved.SetUpFor < 0 ? null : saved.SetUpFor,
        Turns = saved.Turns is { } turns ? PlanRecord.TurnsOf(turns) : null,
        Load = saved.Load.IsEmpty ? null : [.. saved.Load.Select(ShareRecord.Of)],
    };

    public SavedMachine ToEngine() => new(
        Duties.Read(Duty), IsOff, Operation, new(ReadyAt), new(ExpectedEnd), new(WorkLeft), new(ExpectedWorkLeft), Family, FamilyInSetup,
            Tally.ToEngine(Overdue))
    {
        SetUpFor = SetUpFor ?? -1,
        Turns = Turns is null ? null : PlanRecord.ToTurns(Turns),
        Load = [.. Load?.Select(share => share.ToEngine()) ?? []],
    };
}

internal sealed record TallyRecord(long Since, long BusyTime, long DownTime, long OffTime, int Failures, int Repairs)
{
    public static TallyRecord Of(MachineTally tally) =>
        new(tally.Since.Ticks, tally.BusyTime.Ticks, tally.DownTime.Ticks, tally.OffTime.Ticks, tally.Failures, tally.Repairs);

    public MachineTally ToEngine(int overdue) => new(new(Since), new(BusyTime), new(DownTime), new(OffTime), Failures, Repairs, overdue);
}

/// <summary>The stored words for the values of one of the engine's enums.</summary>
internal sealed class Names<T>(params (string Name, T Value)[] names)
    where T : struct, Enum
{
    public string Of(T value) => names.First(entry => entry.Value.Equals(value)).Name;

    public T Read(string name) =>
        Array.Find(names, entry => entry.Name == name) is { Name: not null } found ? found.Value : throw new JsonException($"\"{name}\" is not known.");
}
