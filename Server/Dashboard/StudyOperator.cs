using PetNMA.Server.Access;
using PetNMA.Server.Studies;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Dashboard;

/// <summary>A circuit's way to studies.</summary>
internal sealed class StudyOperator(StudyHost host, CircuitAccess access) : IStudies
{
    public async Task<IReadOnlyList<StudyStatus>> ListAsync()
    {
        await access.RequireViewerAsync();
        return host.List();
    }

    public async Task<StudyStatus> ReadAsync(string id)
    {
        await access.RequireViewerAsync();
        return host.Read(id);
    }

    public async Task<string> StartAsync(ShopSource shop, StudySettings settings)
    {
        var name = await access.RequireOperatorAsync();
        return (await Task.Run(() => host.StartAsync(shop.Content is null ? BuiltInShops.Load(shop.Name) : UploadedShops.Read(shop).Shop, settings, name))).Id;
    }

    public async Task CancelAsync(string id)
    {
        await access.RequireOperatorAsync();
        await host.CancelAsync(id);
    }
}
