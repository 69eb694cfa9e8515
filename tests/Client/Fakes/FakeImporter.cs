using PetNMA.Shared.Dashboard;

namespace PetNMA.Client.Tests.Fakes;

/// <summary>Takes a file's text as the new run's id, and refuses an empty file.</summary>
internal sealed class FakeImporter : IRunImporter
{
    public async Task<string> ImportAsync(long size, Func<long, Stream> open, CancellationToken cancellation)
    {
        using var file = new StreamReader(size > 0 ? open(size) : throw new RefusalException(Refusal.BadInput, "file: is empty"));
        return await file.ReadToEndAsync(cancellation);
    }
}
