using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Jobs;

/// <summary>An order's labels as the pages write them.</summary>
internal static class JobWords
{
    /// <summary>"20 × PN-7", "20 pieces" or "PN-7". Null for a job with neither.</summary>
    public static string? Pieces(JobStatus? job) => job switch
    {
        { Quantity: { } quantity, Part: { } part } => $"{Numbers.Short(quantity)} × {part}",
        { Quantity: { } quantity } => Numbers.Count(quantity, "piece"),
        _ => job?.Part,
    };

    /// <summary>"20 Harden". Null for an operation with no label of its own.</summary>
    public static string? Label(JobStep? step) =>
        step is null or { Step: null, Name: null } ? null : $"{step.Step ?? Numbers.Short(step.Index + 1)} {step.Name}".TrimEnd();

    /// <summary>"step 20 Harden", or by its place on the route.</summary>
    public static string Step(JobStatus? job, int? index) =>
        Label(job?.Steps?.FirstOrDefault(step => step.Index == index)) is { } label ? $"step {label}" : Numbers.Step(index);

    public static string Step(RunSnapshot run, string? job, int? index) => Step(run.Jobs.FirstOrDefault(each => each.Id == job), index);

    /// <summary>"WO-7, step 20 Harden".</summary>
    public static string Operation(RunSnapshot run, string? job, int? index) => $"{job}, {Step(run, job, index)}";
}
