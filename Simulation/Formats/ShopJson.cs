using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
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
        var reading = Read(input.Root, request.File.Stem, request);
        var stops = reading.Document.Machines.SelectMany(machine => machine.Stops ?? []).Concat(reading.Document.Stops ?? []);
        return stops.Any(stop => stop.From == stop.To) ? reading with { Notes = ["passed over a stop that has no length, or is over before the start"] } : reading;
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
        shop.RequireFields(
            ["machines", "jobs"],
            [
                "format", "name", "timeUnit", "start", "timeZone", "shifts", "stops", "overtime", "holidays", "workers", "tools", "setups", "transport",
                "interrupted", "variation", "$schema",
            ]);
        var options = request?.Options ?? new ReadOptions();
        var (name, unit) = (shop["name"]?.Text() ?? defaultName, shop["timeUnit"]?.Text() ?? options.TimeUnit ?? TimeUnit.Minute.Symbol);
        shop["timeUnit"]?.Report(options.TimeUnit is { } other && other != unit ? $"is {UserText.Quote(unit)}, but --time-unit says {UserText.Quote(other)}" : null);
        var (start, zone) = (shop["start"]?.Text(), shop["timeZone"]?.Text());
        (start, zone) = (options.Start ?? start, options.TimeZone ?? zone);

        // The validator reports a bad start. Until then any epoch will do, so that no date is blamed for it.
        var epoch = start is null ? null : ShopDates.EpochOf(start, zone, unit) ?? new Epoch(DateTimeOffset.UnixEpoch, TimeZoneInfo.Utc, TimeUnit.Hour.Seconds);
        var errorsBefore = shop.Errors.Count;
        var document = new ShopDocument
        {
            Name = name,
            TimeUnit = unit,
            Start = start,
            TimeZone = zone,
            Machines = [.. shop["machines"]?.Items("machines", ShopLimits.Machines).Select(machine => ReadMachine(machine, epoch)) ?? []],
            Jobs = [],
            Shifts = ConstraintJson.Shifts(shop["shifts"]),
            Stops = ConstraintJson.Stops(shop["stops"], epoch),
            Overtime = ConstraintJson.Stops(shop["overtime"], epoch),
            Holidays = shop["holidays"]?.Texts("holidays", ShopLimits.Holidays),
            Workers = ConstraintJson.Workers(shop["workers"], epoch),
            Tools = ConstraintJson.Tools(shop["tools"]),
            Setups = ConstraintJson.Setups(shop["setups"]),
            Transport = ConstraintJson.Transport(shop["transport"]),
            Interrupted = shop["interrupted"]?.Text(),
            Variation = shop["variation"]?.Number(),
        };
        var isSound = shop["machines"] is not null && shop.Errors.Count == errorsBefore;
        var jobs = ReadSoundJobs(shop, epoch);
        if (!isSound || jobs.Count == 0 || jobs.Exists(job => job.Document.Operations.Any(operation => operation.Needs is not null)))
        {
            // To validate the rest would only give errors that follow from these.
            shop.Errors.ThrowIfAny();
        }

        document = document with { Jobs = jobs.ConvertAll(job => job.Document) };
        return request?.Validate(document, shop.Errors, Locate) ?? new ShopReading(ShopValidator.Validate(document, shop.Errors, Locate), document);

        string Locate(ShopPlace place)
        {
            var field = place.Machine is { } machine ? shop["machines"]![machine] : place.Job is { } job ? jobs[job].Field : shop;
            field = place.Worker is { } worker ? shop["workers"]![worker] : field;
            field = place.Operation is { } operation ? field["operations"]![operation] : field;
            field = place.Field is { } member ? field[member] ?? field : field;
            field = place.Item is { } item ? field[item] : field;
            field = place.Key is { } key ? field[key] ?? field : field;
            return (place.Part is { } part ? field[part] ?? field : field).Place;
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

    private static MachineDocument ReadMachine(JsonField machine, Epoch? epoch)
    {
        machine.RequireFields(["id"], ["station", "family", "shifts", "stops", "overtime", "failures", "attended", "batch", "unlimited"]);
        return new MachineDocument
        {
            Id = machine["id"]?.Text() ?? "",
            Station = machine["station"]?.Text(),
            Family = machine["family"]?.Text(),
            Shifts = ConstraintJson.Shifts(machine["shifts"]),
            Stops = ConstraintJson.Stops(machine["stops"], epoch),
            Failures = ConstraintJson.Failures(machine["failures"]),
            Overtime = ConstraintJson.Stops(machine["overtime"], epoch),
            Attended = machine["attended"]?.Text(),
            Batch = machine["batch"]?.Number(),
            Unlimited = machine["unlimited"]?.Flag(),
        };
    }

    /// <summary>Jobs of the wrong shape are reported and left out, so that the others can still be validated.</summary>
    private static List<(JobDocument Document, JsonField Field)> ReadSoundJobs(JsonField shop, Epoch? epoch)
    {
        var jobs = new List<(JobDocument, JsonField)>();
        var operations = 0;
        foreach (var field in shop["jobs"]?.Items("jobs", ShopLimits.Operations) ?? [])
        {
            var errorsBefore = shop.Errors.Count;
            var job = ReadJob(field, epoch);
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

    /// <param name="epoch">With one, the release and the due date may be dates.</param>
    public static JobDocument ReadJob(JsonField job, Epoch? epoch = null)
    {
        job.RequireFields(["id", "operations"], ["release", "due", "weight", "family", "quantity", "part", "customer"]);
        return ReadTerms(job, epoch) with
        {
            Family = job["family"]?.Text(),
            Operations = job["operations"]?.Items("operations", ShopLimits.Operations).Select(operation => OperationJson.Read(operation, epoch)).ToList() ?? [],
        };
    }

    /// <summary>All of a job but its work.</summary>
    public static JobDocument ReadTerms(JsonField job, Epoch? epoch = null) => new()
    {
        Id = job["id"]?.Text() ?? "",
        Release = ConstraintJson.Release(job["release"], epoch),
        Due = ConstraintJson.Instant(job["due"], epoch),
        Weight = job["weight"]?.Number() ?? 1,
        Quantity = job["quantity"]?.Count(),
        Part = job["part"]?.Text(),
        Customer = job["customer"]?.Text(),
        Operations = [],
    };
}
