using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;

namespace PetNMA.Shared.Dashboard;

/// <summary>The server's studies. A viewer may read them; all else needs an operator. Whatever is not done gives a <see cref="RefusalException"/>.</summary>
internal interface IStudies
{
    /// <summary>Newest first.</summary>
    Task<IReadOnlyList<StudyStatus>> ListAsync();

    Task<StudyStatus> ReadAsync(string id);

    /// <returns>The new study's id.</returns>
    Task<string> StartAsync(ShopSource shop, StudySettings settings);

    /// <summary>What has been played stays.</summary>
    Task CancelAsync(string id);
}
