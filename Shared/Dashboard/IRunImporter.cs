namespace PetNMA.Shared.Dashboard;

/// <summary>Takes in an exported run. The right is checked at each call, and a file that is not taken gives a refusal.</summary>
internal interface IRunImporter
{
    /// <param name="open">Given the largest size that may be read.</param>
    /// <returns>The new run's id.</returns>
    Task<string> ImportAsync(long size, Func<long, Stream> open, CancellationToken cancellation);
}
