using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace PetNMA.Benchmarks.Search;

/// <summary>Runs <see cref="HotPaths"/>, and divides BenchmarkDotNet's figures by the steps.</summary>
internal static class HotPathReport
{
    public static void Run(double timeScale)
    {
        var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(300 * timeScale));
        var log = new AccumulationLogger();
        var summary = BenchmarkRunner.Run<HotPaths>(ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).WithOptions(ConfigOptions.DisableLogFile));
        if (summary.Reports.IsEmpty || summary.Reports.Any(report => !report.Success))
        {
            throw new InvalidOperationException(log.GetLog());
        }

        MarkdownTable.Print(
            ["Path", "Time", "Allocated in a short run", "In a long run", "For each added step"],
            summary.Reports.GroupBy(report => report.BenchmarkCase.Descriptor.WorkloadMethodDisplayInfo.Trim('\''), Figures).Select(path =>
            {
                var (few, many) = (path.MinBy(run => run.Steps), path.MaxBy(run => run.Steps));
                return new[]
                {
                    path.Key, $"{many.Nanoseconds / many.Steps:N0} ns", $"{few.Bytes:N0} B in {few.Steps:N0} steps", $"{many.Bytes:N0} B in {many.Steps:N0} steps",
                    $"{(double)(many.Bytes - few.Bytes) / (many.Steps - few.Steps):0.00;-0.00;0.00} B",
                };
            }));
    }

    private static (long Steps, double Nanoseconds, long Bytes) Figures(BenchmarkReport report)
    {
        var benchmark = report.BenchmarkCase;
        var steps = (long)benchmark.Descriptor.WorkloadMethod.Invoke(new HotPaths { Length = (int)benchmark.Parameters[nameof(HotPaths.Length)] }, null)!;
        return (steps, report.ResultStatistics!.Mean, report.GcStats.GetBytesAllocatedPerOperation(benchmark)!.Value);
    }
}
