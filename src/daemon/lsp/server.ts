import {
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
} from 'vscode-languageserver/node';
import type {
  ClientCapabilities,
  Connection,
  Position,
  ServerCapabilities,
  TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Config } from '../../config/config.js';
import { VERSIONS } from '../../graph/versions.js';
import { UserError } from '../../model/user-error.js';
import { TRIGGER_CHARACTERS, completionsAt } from './completion.js';
import { withHint } from './diagnostics.js';
import { formatting, renamableAt, renameAt } from './editing.js';
import { Folders } from './folders.js';
import { hoverAt } from './hover.js';
import { lensesOf } from './lenses.js';
import { definitionAt, highlightsAt, referencesAt } from './navigation.js';
import { outlineOf } from './outline.js';
import type { Place } from './place.js';
import { LEGEND, semanticTokensOf } from './semantic-tokens.js';

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  renameProvider: { prepareProvider: true },
  codeLensProvider: { resolveProvider: false },
  completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
  semanticTokensProvider: { legend: LEGEND, full: true },
};

interface DocumentParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

/** Serves one editor until it says to exit or closes the input. */
export function serveEditor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream, overrides: Config): void {
  new LanguageServer(createConnection(input, output), overrides).listen();
}

class LanguageServer {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly folders: Folders;
  private client: ClientCapabilities = {};
  private formatsInAscii = false;

  constructor(
    private readonly connection: Connection,
    overrides: Config,
  ) {
    this.folders = new Folders(overrides, {
      publish: (folder, file, params) => {
        if (this.folders.ownerOf(file) === folder) connection.sendDiagnostics(params).catch(() => undefined);
      },
      refreshLenses: () => {
        if (this.refreshesLenses) connection.sendRequest('workspace/codeLens/refresh').catch(() => undefined);
      },
    });
  }

  listen(): void {
    const { connection } = this;
    connection.onInitialize(({ capabilities, initializationOptions }) => {
      this.client = capabilities;
      this.formatsInAscii = (initializationOptions as { ascii?: unknown } | null | undefined)?.ascii === true;
      return { capabilities: CAPABILITIES, serverInfo: { name: 'rodin-build', version: VERSIONS.release } };
    });
    connection.onShutdown(() => this.folders.close());
    this.followDocuments();
    this.answerRequests();
    connection.listen();
  }

  private get refreshesLenses(): boolean {
    return this.client.workspace?.codeLens?.refreshSupport === true;
  }

  private followDocuments(): void {
    const { documents, folders } = this;
    const update = ({ document }: { document: TextDocument }): void => {
      const home = folders.homeOf(document.uri);
      void home?.folder.update(home.path, document);
    };
    documents.onDidChangeContent(update);
    documents.onDidSave((event) => {
      update(event);
      folders.homeOf(event.document.uri)?.folder.results.reconnect();
    });
    documents.onDidClose(({ document }) => {
      const home = folders.homeOf(document.uri);
      home?.folder.forget(home.path);
    });
    documents.listen(this.connection);
  }

  private answerRequests(): void {
    const { connection } = this;
    connection.onHover((params) => this.at(params, hoverAt));
    connection.onDefinition((params) => this.at(params, definitionAt));
    connection.onDocumentHighlight((params) => this.at(params, highlightsAt));
    connection.onCompletion((params) => this.at(params, completionsAt));
    connection.onDocumentSymbol((params) => this.at(params, outlineOf));
    connection.onPrepareRename((params) => this.at(params, renamableAt));
    connection.onDocumentFormatting((params) => this.at(params, (place) => formatting(place, this.formatsInAscii)));
    connection.languages.semanticTokens.on(async (params) => (await this.at(params, semanticTokensOf)) ?? { data: [] });
    connection.onReferences((params) =>
      this.at(params, (place, offset) => referencesAt(place, offset, params.context.includeDeclaration)),
    );
    connection.onRenameRequest((params) => {
      const canMove = this.client.workspace?.workspaceEdit?.resourceOperations?.includes('rename') ?? false;
      return this.at(params, (place, offset) => renameAt(place, offset, params.newName, canMove));
    });
    connection.onCodeLens(async (params) => {
      const results = this.folders.homeOf(params.textDocument.uri)?.folder.results;
      // An editor that cannot be told to ask again gets the final counts.
      const snapshot = await (this.refreshesLenses ? results?.reaching('proving', 'done') : results?.reaching('done'));
      return snapshot ? this.at(params, (place) => lensesOf(place, snapshot)) : null;
    });
  }

  /** Answers a request about an open model, and with `null` about anything else. */
  private async at<Result>(
    { textDocument: { uri }, position }: DocumentParams,
    answer: (place: Place, offset: number) => Result | undefined | Promise<Result>,
  ): Promise<Result | null> {
    const document = this.documents.get(uri);
    const home = document && this.folders.homeOf(uri);
    if (!document || !home) return null;
    try {
      const place = await home.folder.placeOf(home.path, document);
      return (place && (await answer(place, position ? document.offsetAt(position) : 0))) ?? null;
    } catch (error) {
      throw error instanceof UserError ? new ResponseError(LSPErrorCodes.RequestFailed, withHint(error)) : error;
    }
  }
}
