using System.Text.RegularExpressions;

namespace PetNMA.Server.Tests.Promises;

/// <summary>Holds which folder may use which: only those in a lower layer. docs/architecture.md lists the same layers.</summary>
public sealed class FolderTests
{
    // Lowest first. The folders of one layer may not use each other.
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Simulation"] = ["Calendars", "Shops", "Nets Failures Timing", "Objectives", "Scheduling", "Formats Runs", "Forecasts Studies Reproduction Engine"],
        ["Server"] =
        [
            "Settings Duties Http", "Observability", "Storage Feed Searches", "Access Clock", "Replay Archive Demos Studies Forecasts WhatIf",
            "Dashboard Cluster", "Api", "Integrations Status", "Hosting", "Cli",
        ],
    };

    [Theory]
    [InlineData("Simulation")]
    [InlineData("Server")]
    public void A_folder_uses_only_those_of_lower_layers(string project)
    {
        var layerOf = Layers[project].SelectMany((layer, number) => layer.Split(' ').Select(folder => (folder, number))).ToDictionary();
        var folders = Directory.GetDirectories(Checkout.PathOf(project)).Select(path => new DirectoryInfo(path))
            .Where(folder => folder.Name is not ("bin" or "obj"))
            .Select(folder => (folder.Name, Files: folder.GetFiles("*.cs", SearchOption.AllDirectories))).Where(folder => folder.Files.Length > 0).ToList();
        Assert.Equal(layerOf.Keys.Order(), folders.Select(folder => folder.Name).Order());

        // Another folder is reached by its namespace: in full, or in part before one of its files or folders.
        var names = folders.ToDictionary(folder => folder.Name, folder => new Regex(
            $@"\b{project}\.{folder.Name}\b|(?<![\w.]){folder.Name}\.({string.Join('|', folder.Files.SelectMany(file => new[] { file.Name[..^3], file.Directory!.Name }))})\b"));
        var uses = (
            from user in folders
            from file in user.Files
            let text = File.ReadAllText(file.FullName)
            from used in folders
            where used.Name != user.Name && names[used.Name].IsMatch(text)
            select (User: user.Name, File: file.Name, Used: used.Name)).ToList();

        Assert.NotEmpty(uses);
        Assert.Equal("",
            string.Join('\n', uses.Where(use => layerOf[use.Used] >= layerOf[use.User]).Select(use => $"{use.User}/{use.File} uses {use.Used}")));
    }
}
