using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>How the numbers on a job's line spell its route.</summary>
internal sealed class JobLayout
{
    private readonly bool counted;

    private JobLayout(bool counted) => this.counted = counted;

    /// <summary>The number of operations, then for each one a number of machines and that many pairs of machine and time.</summary>
    public static JobLayout Flexible { get; } = new(counted: true);

    /// <summary>A pair of machine and time for each operation, as in the OR-Library.</summary>
    public static JobLayout Pairs { get; } = new(counted: false);

    public int UsualFirstMachine => counted ? 1 : 0;

    /// <summary>How many operations the line claims to hold.</summary>
    public double Operations(double[] numbers) => counted ? numbers[0] : Math.Ceiling(numbers.Length / 2.0);

    /// <summary>Why the line is no route in this layout, or null if it is one.</summary>
    public string? Check(double[] numbers, int machines) => Walk(numbers, machines, route: null);

    /// <summary>For a line that passed <see cref="Check"/>: each operation's machines, as the file numbers them, and times.</summary>
    public List<(int Machine, double Time)[]> Route(double[] numbers)
    {
        var route = new List<(int, double)[]>();
        Walk(numbers, int.MaxValue, route);
        return route;
    }

    private string? Walk(double[] numbers, int machines, List<(int, double)[]>? route)
    {
        var next = counted ? 1 : 0;
        var operations = Operations(numbers);
        if (!double.IsInteger(operations) || operations < 0)
        {
            return Invariant($"{operations} is not a number of operations");
        }

        var used = new HashSet<double>();
        for (var operation = 1; operation <= operations; operation++)
        {
            var count = counted && next < numbers.Length ? numbers[next++] : 1;
            if (!double.IsInteger(count) || count < 1 || count > machines)
            {
                return Invariant($"operation {operation} announces {count} machines, but needs 1 to {machines}; is a number missing before it?");
            }

            if (next + (2 * count) > numbers.Length)
            {
                return Invariant($"the line ends before operation {operation} of {operations} is complete; a number is missing");
            }

            used.Clear();
            var choices = new (int, double)[(int)count];
            for (var choice = 0; choice < choices.Length; choice++, next += 2)
            {
                var machine = numbers[next];
                if (!double.IsInteger(machine) || machine < 0 || machine > machines)
                {
                    return Invariant($"operation {operation} names the unknown machine {machine}; the header announces {machines} machines");
                }

                if (!used.Add(machine))
                {
                    return Invariant($"operation {operation} names machine {machine} twice");
                }

                choices[choice] = ((int)machine, numbers[next + 1]);
            }

            route?.Add(choices);
        }

        return next == numbers.Length ? null : Invariant($"the line announces {operations} operations, but goes on after them with {numbers[next]}");
    }
}
