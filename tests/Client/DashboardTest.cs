using System.Text.RegularExpressions;
using AngleSharp.Dom;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Client.Tests;

/// <summary>The dashboard's own services on a fake server and a fake clock, in an interactive circuit.</summary>
public abstract partial class DashboardTest : BunitContext
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    protected DashboardTest()
    {
        DefaultWaitTimeout = Patience;
        JSInterop.Mode = JSRuntimeMode.Loose;
        Services.AddDashboard().AddSingleton<IRunViewer>(Viewer).AddSingleton<IRunOperator>(Operator).AddSingleton<TimeProvider>(Time);
        Services.AddSingleton<IRunHistory>(History).AddSingleton<IRunOutlook>(Outlook);
        Services.AddSingleton<IRunImporter, FakeImporter>();
        Services.AddSingleton<IServerStatus>(Status);
        WhatIf = new(Viewer);
        Services.AddSingleton<IRaceOperator>(Races).AddSingleton<IWhatIf>(WhatIf);
        SetRendererInfo(new RendererInfo("Server", isInteractive: true));
    }

    internal FakeOutlook Outlook { get; } = new();

    internal FakeViewer Viewer { get; } = new();

    internal FakeStatus Status { get; } = new();

    internal FakeHistory History { get; } = new();

    internal FakeRaces Races { get; } = new();

    internal FakeWhatIf WhatIf { get; }

    internal FakeOperator Operator { get; } = new();

    internal FakeTimeProvider Time { get; } = new();

    protected NavigationManager Navigation => Services.GetRequiredService<NavigationManager>();

    /// <summary>An element's text, with its white space as a reader sees it.</summary>
    protected static string Text(IElement element) => Spaces().Replace(element.TextContent, " ").Trim();

    /// <summary>For a condition that no render announces.</summary>
    protected static void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Patience));

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
