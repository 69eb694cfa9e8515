using System.Globalization;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>
/// Reads the two plain formats of the literature: a header with the numbers of jobs and machines, then a line for
/// each job, in one of the layouts of <see cref="JobLayout"/>.
/// </summary>
internal static class BenchmarkText
{
    public static bool Recognises(InputFile file) =>
        file.Utf8.Span.TrimStart(" \t\r\n"u8) is [(>= (byte)'0' and <= (byte)'9') or (byte)'#' or (byte)'+', ..];

    public static ShopReading Read(ReadRequest request)
    {
        var file = request.File;
        var lines = NumberLine.ReadAll(file);
        var (header, body) = (lines[0], lines[1..]);
        if (header.Numbers is not ([_, _] or [_, _, _]) || !header.Numbers[..2].All(count => double.IsInteger(count) && count >= 1))
        {
            throw InputErrors.Only(header.Place, "the header must hold the number of jobs, the number of machines, and at most one more number");
        }

        var jobs = header.Numbers[0] <= ShopLimits.Operations ? (int)header.Numbers[0] : throw InputErrors.TooMany(header.Place, "jobs", ShopLimits.Operations);
        var machines = header.Numbers[1] <= ShopLimits.Machines ? (int)header.Numbers[1] : throw InputErrors.TooMany(header.Place, "machines", ShopLimits.Machines);
        RequireNoPrecedenceGraph(header, body);

        var jobLines = body[..Math.Min(jobs, body.Count)];
        var layout = ChooseLayout(file, header, jobLines, machines);
        var errors = new InputErrors();
        foreach (var line in jobLines)
        {
            if (layout.Check(line.Numbers, machines) is { } cause)
            {
                errors.Add(line.Place, cause);
            }
        }

        if (errors.Count == 0 && jobLines.Sum(line => layout.Operations(line.Numbers)) > ShopLimits.Operations)
        {
            throw InputErrors.TooMany(file.Name, "operations", ShopLimits.Operations);
        }

        var routes = errors.Count == 0 ? jobLines.ConvertAll(line => layout.Route(line.Numbers)) : [];
        if (body.Count < jobs)
        {
            errors.Add(header.Place, $"the header announces {jobs} jobs, one on each line, but the file has {body.Count}");
        }
        else if (body.Count > jobs)
        {
            errors.Add(body[jobs].Place, LooksLikeSetups(body[jobs..], routes.Sum(route => route.Count))
                ? "setup times follow the jobs, and they are not supported"
                : $"the header announces {jobs} jobs, one on each line, but more lines follow");
        }

        errors.ThrowIfAny();
        var document = ToDocument(file.Stem, routes, machines, FirstMachine(layout, routes, jobLines, machines));
        return request.Validate(document with { TimeUnit = request.Options.TimeUnit ?? document.TimeUnit }, errors, place =>
            place.Job is not { } job ? header.Place
            : place.Operation is { } operation ? $"{jobLines[job].Place}, operation {operation + 1}"
            : jobLines[job].Place);
    }

    private static JobLayout ChooseLayout(InputFile file, NumberLine header, List<NumberLine> lines, int machines)
    {
        var flexibleErrors = lines.Count(line => JobLayout.Flexible.Check(line.Numbers, machines) is not null);
        var pairErrors = lines.Count(line => JobLayout.Pairs.Check(line.Numbers, machines) is not null);
        var classic = pairErrors == 0 && lines.TrueForAll(line => VisitsEachMachineOnce(line.Numbers, machines));
        if (file.Extension == ".fjs" || header.Numbers.Length == 3)
        {
            // A damaged flexible shop may happen to read as pairs, so only the classic shape overrules these hints.
            return flexibleErrors > 0 && classic ? JobLayout.Pairs : JobLayout.Flexible;
        }

        if (flexibleErrors == 0 && pairErrors == 0 && !classic && file.Extension != ".jsp")
        {
            throw InputErrors.Only(header.Place, "the numbers read both as a flexible job shop and as a job shop; end the file's name in .fjs for the first, or .jsp for the second");
        }

        return flexibleErrors < pairErrors ? JobLayout.Flexible : JobLayout.Pairs;
    }

    private static bool VisitsEachMachineOnce(double[] pairs, int machines) =>
        pairs.Length == 2 * machines && pairs.Where((_, position) => position % 2 == 0).Distinct().Count() == machines;

    /// <summary>The header does not tell whether machines count from 0 or 1, but a use of either end of the range does.</summary>
    private static int FirstMachine(JobLayout layout, List<List<(int Machine, double Time)[]>> routes, List<NumberLine> lines, int machines)
    {
        int FirstJobOn(int machine) => routes.FindIndex(route => route.Exists(choices => Array.Exists(choices, choice => choice.Machine == machine)));

        return (FirstJobOn(0), FirstJobOn(machines)) switch
        {
            (-1, -1) => layout.UsualFirstMachine,
            (-1, _) => 1,
            (_, -1) => 0,
            var (low, high) => throw InputErrors.Only(
                lines[high].Place,
                $"machine {machines} is used here and machine 0 on line {lines[low].Number}, but the header announces only {machines} machines"),
        };
    }

    // Such files begin "operations arcs machines", and list each arc as a pair. A job's line is never that short under such a header.
    private static void RequireNoPrecedenceGraph(NumberLine header, List<NumberLine> body)
    {
        if (header.Numbers is [var operations, var arcs, _] && body.Count == operations + arcs && body.Take((int)arcs).All(line => line.Numbers.Length == 2))
        {
            throw InputErrors.Only(body[0].Place, "these pairs are the arcs of a precedence graph, which is not supported: each job must be one chain of operations");
        }
    }

    private static bool LooksLikeSetups(List<NumberLine> rest, int operations) =>
        operations > 0 && rest.Count >= operations && rest.TrueForAll(line => line.Numbers.Length == operations);

    private static ShopDocument ToDocument(string name, List<List<(int Machine, double Time)[]>> routes, int machines, int firstMachine)
    {
        var ids = Enumerable.Range(1, machines).Select(number => "M" + number.ToString(CultureInfo.InvariantCulture)).ToList();
        return new ShopDocument
        {
            Name = name,
            Machines = ids.ConvertAll(id => new MachineDocument { Id = id }),
            Jobs =
            [
                .. routes.Select((route, job) => new JobDocument
                {
                    Id = Invariant($"J{job + 1}"),
                    Operations = route.ConvertAll(choices =>
                        new OperationDocument { Machines = choices.ToDictionary(choice => ids[choice.Machine - firstMachine], choice => choice.Time) }),
                }),
            ],
        };
    }
}
