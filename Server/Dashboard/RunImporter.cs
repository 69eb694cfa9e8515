using PetNMA.Server.Access;
using PetNMA.Server.Archive;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Dashboard;

internal sealed class RunImporter(RunImport import, CircuitAccess access) : IRunImporter
{
    public async Task<string> ImportAsync(long size, Func<long, Stream> open, CancellationToken cancellation)
    {
        await access.RequireOperatorAsync();
        await using var file = size <= import.Limits.FileBytes ? open(import.Limits.FileBytes) : throw RunFileReader.TooLarge("bytes", import.Limits.FileBytes);
        return (await (await import.ImportAsync(file, cancellation)).SummariseAsync()).Id;
    }
}
