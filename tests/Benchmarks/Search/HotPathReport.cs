using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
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

        MarkdownTable.Print(["Path", "Time", "Steps in a run", "Allocated by a run", "By each added step"], summary.Reports.Select(report =>
        {
            var path = report.BenchmarkCase.Descriptor;
            var (once, tenfold) = (Count(path.WorkloadMethod, length: 1), Count(path.WorkloadMethod, length: 10));
            return new[]
            {
                path.WorkloadMethodDisplayInfo.Trim('\''), $"{report.ResultStatistics!.Mean / once.Steps:N0} ns", $"{once.Steps:N0}",
                $"{report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase):N0} B", $"{(double)(tenfold.Bytes - once.Bytes) / (tenfold.Steps - once.Steps):0.###} B",
            };
        }));
    }

    /// <summary>By this thread's own counter, which is exact. The memory diagnoser also sees the runtime's threads.</summary>
    private static (long Steps, long Bytes) Count(MethodInfo path, int length)
    {
        var run = path.CreateDelegate<Func<long>>(new HotPaths { Length = length });
        var before = GC.GetAllocatedBytesForCurrentThread();
        return (run(), GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
