namespace PetNMA.Server.Duties;

/// <summary>Background work that only one server may do at a time, however many share the store.</summary>
internal interface IDuty
{
    /// <summary>Tells it from every other duty, and is the same on each server.</summary>
    string Name => GetType().Name;

    /// <summary>May be called again after it has ended, here or on another server, so what it must remember is in the store.</summary>
    Task RunAsync(CancellationToken stopping);
}
