using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage.Database;

namespace PetNMA.Server.Cluster;

/// <summary>What all servers must agree on, the keys that sign cookies among it. It lies with the journal, since Redis may come back empty.</summary>
internal sealed class SharedSecrets(IStoreDatabase database) : IXmlRepository
{
    private const string CookieKey = "cookie:";

    /// <summary>The first server to offer a value decides.</summary>
    public string GetOrAdd(string name, string offered)
    {
        using var store = database.Connect();
        store.Database.ExecuteSql($"""INSERT INTO "Secrets" ("Name", "Value") VALUES ({name}, {offered}) ON CONFLICT DO NOTHING""");
        return store.Secrets.Where(secret => secret.Name == name).Select(secret => secret.Value).First();
    }

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        using var store = database.Connect();
        return store.Secrets.Where(secret => secret.Name.StartsWith(CookieKey)).Select(secret => secret.Value).ToList().ConvertAll(XElement.Parse);
    }

    public void StoreElement(XElement element, string friendlyName) => GetOrAdd(CookieKey + friendlyName, element.ToString(SaveOptions.DisableFormatting));
}
