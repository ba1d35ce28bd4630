/** The bundler makes a data URL of it. */
declare module '*.mp4' {
  const url: string;
  export default url;
}
