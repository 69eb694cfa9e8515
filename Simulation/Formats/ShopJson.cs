using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads the <c>petnma-shop/1</c> format, strictly: a field that it does not know is an error.</summary>
internal static class ShopJson
{
    public static bool Recognises(InputFile file) => file.Utf8.Span.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];

    public static ShopReading Read(ReadRequest request)
    {
        using var input = new JsonInput(request.File.Utf8, request.File.Name);
        return Read(input.Root, request.File.Stem, request);
    }

    /// <param name="source">Where the JSON came from, for messages.</param>
    public static Shop Read(ReadOnlyMemory<byte> utf8, string source)
    {
        using var input = new JsonInput(utf8, source);
        return Read(input.Root, defaultName: null);
    }

    /// <summary>Refuses with every error recorded in the input so far, its own or not.</summary>
    public static Shop Read(JsonField shop, string? defaultName) => Read(shop, defaultName, request: null).Shop;

    public static ShopReading Read(JsonField shop, string? defaultName, ReadRequest? request)
    {
        RequireFormat(shop, ShopValidator.FormatTag, "shop");
        shop.RequireFields(["machines", "jobs"], ["format", "name", "timeUnit", "$schema"]);
        var (name, timeUnit) = (shop["name"]?.Text(), shop["timeUnit"]?.Text());

        var errorsBefore = shop.Errors.Count;
        var machines = shop["machines"]?.Items("machines", ShopLimits.Machines).Select(ReadMachine).ToList();
        var machinesAreSound = machines is not null && shop.Errors.Count == errorsBefore;
        var jobs = ReadSoundJobs(shop);
        if (!machinesAreSound || jobs.Count == 0)
        {
            // To validate the rest would only give errors that follow from these.
            shop.Errors.ThrowIfAny();
        }

        var document = new ShopDocument { Name = name ?? defaultName, Machines = machines!, Jobs = jobs.ConvertAll(job => job.Document) };
        document = document with { TimeUnit = timeUnit ?? request?.Options.TimeUnit ?? document.TimeUnit };
        return request?.Validate(document, shop.Errors, Locate) ?? new ShopReading(ShopValidator.Validate(document, shop.Errors, Locate), document);

        string Locate(ShopPlace place)
        {
            var field = place.Machine is { } machine ? shop["machines"]![machine] : place.Job is { } job ? jobs[job].Field : shop;
            field = place.Operation is { } operation ? field["operations"]![operation] : field;
            field = place.Field is { } member ? field[member] ?? field : field;
            return (place.Key is { } key ? field[key] ?? field : field).Place;
        }
    }

    /// <summary>A wrong tag is reported alone, since every other field is then wrong too. The tag may be left out.</summary>
    public static void RequireFormat(JsonField document, string tag, string kind)
    {
        if (document["format"] is { } field && field.Text() is { } given && given != tag)
        {
            throw InputErrors.Only(field.Place, $"is {UserText.Quote(given)}, but a {kind} has \"{tag}\"");
        }
    }

    private static MachineDocument ReadMachine(JsonField machine)
    {
        machine.RequireFields(["id"], ["station"]);
        return new MachineDocument { Id = machine["id"]?.Text() ?? "", Station = machine["station"]?.Text() };
    }

    /// <summary>Jobs of the wrong shape are reported and left out, so that the others can still be validated.</summary>
    private static List<(JobDocument Document, JsonField Field)> ReadSoundJobs(JsonField shop)
    {
        var jobs = new List<(JobDocument, JsonField)>();
        var operations = 0;
        foreach (var field in shop["jobs"]?.Items("jobs", ShopLimits.Operations) ?? [])
        {
            var errorsBefore = shop.Errors.Count;
            var job = ReadJob(field);
            operations += job.Operations.Count;
            if (operations > ShopLimits.Operations)
            {
                throw InputErrors.TooMany(field.Place, "operations", ShopLimits.Operations);
            }

            if (shop.Errors.Count == errorsBefore)
            {
                jobs.Add((job, field));
            }
        }

        return jobs;
    }

    public static JobDocument ReadJob(JsonField job)
    {
        job.RequireFields(["id", "operations"], ["release", "due", "weight"]);
        return new JobDocument
        {
            Id = job["id"]?.Text() ?? "",
            Release = job["release"]?.Number() ?? 0,
            Due = job["due"]?.Number(),
            Weight = job["weight"]?.Number() ?? 1,
            Operations = job["operations"]?.Items("operations", ShopLimits.Operations).Select(ReadOperation).ToList() ?? [],
        };
    }

    private static OperationDocument ReadOperation(JsonField operation)
    {
        operation.RequireFields([], ["station", "duration", "machines"]);
        return new OperationDocument
        {
            Station = operation["station"]?.Text(),
            Duration = operation["duration"]?.Number(),

            // One more than a shop can have is enough for the validator to refuse it.
            Machines = operation["machines"]?.Members().Take(ShopLimits.Machines + 1).ToDictionary(time => time.Name, time => time.Value.Number() ?? 0),
        };
    }
}
