namespace PetNMA.Server.Tests;

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("petnma-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
