using System.Buffers;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>
/// Reads the two plain formats of the literature: a header with the numbers of jobs and machines, then a line for
/// each job, in one of the layouts of <see cref="JobLayout"/>.
/// </summary>
internal static class BenchmarkText
{
    public const string FlexibleFormat = "fjs";
    public const string PairsFormat = "jsp";

    private static readonly SearchValues<char> OfNumbers = SearchValues.Create("0123456789. \t");

    /// <summary>It begins with a line of numbers, or has one after the OR-Library's "instance NAME".</summary>
    public static bool Recognises(InputFile file)
    {
        var (first, named) = (true, false);
        foreach (var whole in file.Text.AsSpan().EnumerateLines())
        {
            var line = TextLine.Content(whole);
            if ((first || named) && line.ContainsAny(' ', '\t') && !line.ContainsAnyExcept(OfNumbers))
            {
                return true;
            }

            (first, named) = (first && line.IsEmpty, named || Instance.NameIn(line) is not null);
        }

        return false;
    }

    public static ShopReading Read(ReadRequest request)
    {
        var instance = Instance.Pick(Split(request.File), request);
        var lines = NumberLine.ReadAll(request.File, instance.Lines, inBanner: instance.Lines.Exists(line => Instance.NameIn(line.Text) is not null));
        var (header, body) = (lines[0], lines[1..]);
        var (jobs, machines) = NumberedShop.Size(header, 3, "at most one more number");
        if (request.Options.Format is null && header.Numbers.Length == 2 && TaillardText.IsUnlabelled(body, jobs, machines))
        {
            return TaillardText.Read(request, instance.Name!, header, body[..jobs], body[jobs..]);
        }

        RequireNoPrecedenceGraph(header, body);

        var jobLines = body[..Math.Min(jobs, body.Count)];
        var layout = ChooseLayout(request, header, jobLines, machines);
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
            throw InputErrors.TooMany(request.File.Name, "operations", ShopLimits.Operations);
        }

        var routes = errors.Count == 0 ? jobLines.ConvertAll(line => layout.Route(line.Numbers)) : [];
        if (body.Count < jobs)
        {
            errors.Add(header.Place, $"the header announces {jobs} jobs, one on each line, but the file has {body.Count}");
        }
        else if (body.Count > jobs && errors.Count == 0)
        {
            var operations = routes.Sum(route => route.Count);
            if (SetupMatrices.Resemble(body[jobs..], operations))
            {
                SetupMatrices.Check(body[jobs..], machines, operations, errors);
            }
            else
            {
                errors.Add(body[jobs].Place, $"the header announces {jobs} jobs, one on each line, but more lines follow");
            }
        }

        errors.ThrowIfAny();
        var shop = new NumberedShop(header, routes, jobLines, jobLines) { SetupLines = body[jobs..] };
        return shop.Validate(request, instance.Name!, layout.UsualFirstMachine) with { Format = layout == JobLayout.Flexible ? FlexibleFormat : PairsFormat };
    }

    /// <summary>Each "instance NAME" begins one. The prose before the first belongs to none.</summary>
    private static List<Instance> Split(InputFile file)
    {
        var lines = TextLine.ReadAll(file);
        var starts = Enumerable.Range(0, lines.Count).Where(position => Instance.NameIn(lines[position].Text) is not null).ToList();
        return starts switch
        {
            [] => [new Instance(NameInComment(file), lines)],
            [var only] => [new Instance(Instance.NameIn(lines[only].Text), lines)],
            _ => [.. starts.Zip([.. starts.Skip(1), lines.Count], (start, end) => new Instance(Instance.NameIn(lines[start].Text), lines[start..end]))],
        };
    }

    private static string? NameInComment(InputFile file)
    {
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            if (line is ['#', .. var comment] && Instance.NameIn(comment.Trim()) is { } name && InputValues.CheckId(name) is null)
            {
                return name;
            }
        }

        return null;
    }

    private static JobLayout ChooseLayout(ReadRequest request, NumberLine header, List<NumberLine> lines, int machines)
    {
        if (request.Options.Format is { } format)
        {
            return format.Equals(PairsFormat, StringComparison.OrdinalIgnoreCase) ? JobLayout.Pairs : JobLayout.Flexible;
        }

        var file = request.File;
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
            throw InputErrors.Only(header.Place, "the numbers read both as a flexible job shop and as a job shop; give --format fjs for the first or --format jsp for the second, or end the file's name so");
        }

        return flexibleErrors < pairErrors ? JobLayout.Flexible : JobLayout.Pairs;
    }

    private static bool VisitsEachMachineOnce(double[] pairs, int machines) =>
        pairs.Length == 2 * machines && pairs.Where((_, position) => position % 2 == 0).Distinct().Count() == machines;

    // Such files begin "operations arcs machines", and list each arc as a pair. A job's line is never that short under such a header.
    private static void RequireNoPrecedenceGraph(NumberLine header, List<NumberLine> body)
    {
        if (header.Numbers is [var operations, var arcs, _] && body.Count == operations + arcs && body.Take((int)arcs).All(line => line.Numbers.Length == 2))
        {
            throw InputErrors.Only(body[0].Place, "these pairs are the arcs of a precedence graph, which is not supported: each job must be one chain of operations");
        }
    }
}
