using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Cluster;

/// <summary>Records cross between servers as the JSON in which they are stored, so they need no second set of contracts.</summary>
internal static class Wire
{
    private static readonly JsonSerializerOptions Options = new(StoredJson.Options)
    {
        TypeInfoResolver = StoredJson.Options.TypeInfoResolver!.WithAddedModifier(contract =>
        {
            foreach (var kind in contract.Type == typeof(RunCommand) ? typeof(ClockCommand).GetNestedTypes() : [])
            {
                contract.PolymorphismOptions!.DerivedTypes.Add(new JsonDerivedType(kind, kind.Name));
            }
        }),
    };

    /// <summary>The loop has left this activation, and the call changed nothing.</summary>
    public static byte[] Moved => [];

    public static byte[] Pack<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Unpack<T>(byte[] packed) => JsonSerializer.Deserialize<T>(packed, Options)!;

    public static byte[] Answer<T>(T value) => Pack(new Reply<T>(value, null, null));

    public static byte[] Refuse(RefusalException refusal) => Pack(new Reply<string>(null, refusal.Reason, refusal.Problems));

    /// <summary>Gives the answer, or throws the refusal.</summary>
    public static T Open<T>(byte[] reply) => Unpack<Reply<T>>(reply) switch
    {
        { Refusal: Refusal.BadInput, Problems: { } problems } => throw new RefusalException(problems),
        { Refusal: { } reason, Problems: { } problems } => throw new RefusalException(reason, problems[0]),
        var answer => answer.Value!,
    };

    private sealed record Reply<T>(T? Value, Refusal? Refusal, IReadOnlyList<string>? Problems);
}
