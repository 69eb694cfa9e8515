namespace PetNMA.Server.Storage.Format;

/// <summary>Format 1 had one token for each job, which was a chain. Each time is null unless the token is there.</summary>
/// <param name="Begun">How many of its operations are done, running or waiting to resume.</param>
internal sealed record FormatOneJob(int Begun, int At, long? Waiting, long? Interrupted, long? Arriving)
{
    /// <summary>Null for a job at work, which shares its machine's token.</summary>
    public TokenRecord? Upgrade(int job) =>
        Interrupted is { } since ? new(job, Begun - 1, Begun - 2, since, At, InTransit: false)
        : (Arriving ?? Waiting) is { } ready ? new(job, Begun, Begun - 1, ready, At, Arriving is not null)
        : null;
}

internal sealed record FormatOneMachine(FormatOnePost Post, long ReadyAt, int Family, int FamilyInSetup)
{
    public MachineRecord Upgrade() =>
        new(Post.Duty, Post.IsOff, Post.Operation, ReadyAt, Post.ExpectedEnd, Post.WorkLeft, Post.ExpectedWorkLeft, Family, FamilyInSetup, Post.Overdue,
            Post.Tally);
}

internal sealed record FormatOnePost(
    string Duty, bool IsOff, int Operation, long ExpectedEnd, long WorkLeft, long ExpectedWorkLeft, int Overdue, TallyRecord Tally);
