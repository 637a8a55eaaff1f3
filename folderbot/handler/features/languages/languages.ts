import { currentLanguage, inLanguage, type Language, setUsualLanguage } from '../../basics/messages';

/** The languages of one bot, and which of them each use gets. */
export class Languages {
  private list = [currentLanguage()];

  replace(list: Language[]): void {
    this.list = list;
    setUsualLanguage(list[0]);
  }

  /** Does the work that a message or an interaction asks for, in its language. */
  serve<Work extends Promise<void> | undefined>(_source: object, work: () => Work): Work {
    return inLanguage(this.list[0], work);
  }
}
