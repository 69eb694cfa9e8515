using System.Reflection;
using PetNMA.Server.Tests.Storage.Postgres;
using Xunit.Sdk;

namespace PetNMA.Server.Tests.Storage;

public enum Engine
{
    Sqlite,
    Postgres,
}

/// <summary>Runs a theory on SQLite: its first argument is the engine, and these follow.</summary>
public sealed class OnSqliteAttribute(params object[] more) : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine.Sqlite, .. more]];
}

/// <summary>The same on PostgreSQL, where that is installed.</summary>
public sealed class OnPostgresAttribute(params object[] more) : DataAttribute
{
    public override string? Skip => PostgresServer.ReasonToSkip;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine.Postgres, .. more]];
}
