using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Shops;

/// <summary>The way of a workpiece from one operation to another.</summary>
/// <param name="From"><see cref="Precedence.Release"/> if it comes from the release of its job.</param>
internal readonly record struct Link(int From, int To);

/// <summary>
/// Which operations must end before which. Links are numbered by the operation that they lead to, and each operation has at least
/// one. So where all jobs are chains, a link has the number of its operation.
/// </summary>
internal sealed class Precedence
{
    public const int Release = -1;

    private readonly int[] firstInput;
    private readonly int[] firstOutput;
    private readonly int[] outputs;

    /// <param name="shop">Its jobs need each other in no cycle.</param>
    public Precedence(Shop shop)
    {
        var count = shop.Operations.Length;
        var links = ImmutableArray.CreateBuilder<Link>(count);
        (firstInput, firstOutput) = (new int[count + 1], new int[count + 1]);
        for (var operation = 0; operation < count; operation++)
        {
            AddInputs(shop, operation, links);
            firstInput[operation + 1] = links.Count;
        }

        Links = links.DrainToImmutable();
        foreach (var (from, to) in Links)
        {
            HasBranches |= from != (shop.PositionOf(to) == 0 ? Release : to - 1);
            firstOutput[from == Release ? count : from] += from == Release ? 0 : 1;
        }

        for (var operation = 0; operation < count; operation++)
        {
            firstOutput[operation + 1] += firstOutput[operation];
        }

        outputs = new int[firstOutput[count]];
        for (var link = Links.Length - 1; link >= 0; link--)
        {
            if (Links[link].From != Release)
            {
                outputs[--firstOutput[Links[link].From]] = link;
            }
        }

        Order = HasBranches ? SortTopologically(count) : [.. Enumerable.Range(0, count)];
    }

    public ImmutableArray<Link> Links { get; }

    public bool HasBranches { get; }

    /// <summary>All operations, each after those that lead to it.</summary>
    public ImmutableArray<int> Order { get; }

    /// <summary>The numbers of the links that lead to an operation run from First up to, but without, End.</summary>
    public (int First, int End) InputsOf(int operation) => (firstInput[operation], firstInput[operation + 1]);

    /// <summary>The numbers of the links that lead from an operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> OutputsOf(int operation) => outputs.AsSpan(firstOutput[operation], firstOutput[operation + 1] - firstOutput[operation]);

    /// <summary>The links that lead to an operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Link> LinksTo(int operation) => Links.AsSpan(firstInput[operation], firstInput[operation + 1] - firstInput[operation]);

    private static void AddInputs(Shop shop, int operation, ImmutableArray<Link>.Builder links)
    {
        var (step, own, before) = (shop.Operations[operation], shop.JobOf(operation), links.Count);
        foreach (var index in step.After ?? [shop.IndexOf(operation) - 1])
        {
            if (shop.FindOperation(own, index) is { } earlier)
            {
                links.Add(new Link(earlier, operation));
            }
        }

        if (links.Count == before)
        {
            links.Add(new Link(Release, operation));
        }

        // A needed job that has left the shop is complete.
        foreach (var id in step.Needs)
        {
            if (shop.FindJob(id) is { } job)
            {
                links.AddRange(LastSteps(shop.Jobs[job]).Select(last => new Link(shop.FirstOperationOf(job) + last, operation)));
            }
        }
    }

    private static IEnumerable<int> LastSteps(Job job) => Enumerable.Range(0, job.Route.Length)
        .Except(job.Route.SelectMany((step, position) => step.After ?? [job.IndexAt(position) - 1]).Select(index => job.PositionOf(index) ?? Release));

    private ImmutableArray<int> SortTopologically(int count)
    {
        var unmet = new int[count];
        Array.ForEach(outputs, link => unmet[Links[link].To]++);
        List<int> order = [.. Enumerable.Range(0, count).Where(operation => unmet[operation] == 0)];
        for (var done = 0; done < order.Count; done++)
        {
            foreach (var link in OutputsOf(order[done]))
            {
                if (--unmet[Links[link].To] == 0)
                {
                    order.Add(Links[link].To);
                }
            }
        }

        return order.Count == count ? [.. order] : throw new InvalidOperationException("The operations wait for each other in a cycle.");
    }
}
